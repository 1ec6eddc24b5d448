import type { UnitInfo } from "../model/unit";

/** A project that does not say its version is taken to have the newest. */
export function isAtLeast({ ormVersion }: UnitInfo, major: number, minor = 0, patch = 0): boolean {
  if (!ormVersion) return true;
  return (ormVersion[0] - major || ormVersion[1] - minor || ormVersion[2] - patch) >= 0;
}
