import type { OrmId } from "../model/entity";
import type { Packages, Version } from "../source/packages";
import { mikroOrm } from "./mikro-orm";
import type { Orm } from "./orm";
import { typeorm } from "./typeorm";

export const orms: Orm[] = [typeorm, mikroOrm];

export function ormById(id: OrmId): Orm {
  return orms.find((orm) => orm.id === id)!;
}

/** Undefined where no manifest at or above the folder asks for the ORM, and it is not installed. */
export function versionIn(packages: Packages, { packageName, companions }: Orm, folder: string): Version | undefined {
  for (const name of [packageName, ...companions]) {
    const version = packages.versionOf(name, folder);
    if (version) return version;
  }
  return undefined;
}
