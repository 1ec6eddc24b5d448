import type { OrmId } from "./entity";
import type { DialectId } from "./schema";

/** A set of entities with one ORM, dialect, naming strategy and connection. */
export interface UnitInfo {
  name: string;
  /** The folder of the package that it belongs to. */
  root: string;
  orm: OrmId;
  /** The installed version, or else the lowest that `package.json` allows: `[0, 3, 20]`. */
  ormVersion?: [major: number, minor: number, patch: number];
  dialect?: DialectId;
}
