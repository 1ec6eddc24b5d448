import type { Migrations } from "../../migrations";
import type { SchemaContext } from "../schema/context";
import { printMigration } from "./file";
import { recordsBetween } from "./records";

export function typeormMigrations(context: () => SchemaContext): Migrations {
  return {
    keepsForeignKeysOn: false,
    isMadeName: ({ name = "" }) => /^(IDX|UQ|REL|FK|PK|CHK|XCL)_[\da-f]{26,27}$/.test(name),
    recordsBetween: (gone, come, ddl, exists) => recordsBetween(context(), gone, come, ddl, exists),
    marker: "MigrationInterface",
    print: printMigration,
  };
}
