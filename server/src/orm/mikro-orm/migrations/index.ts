// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Migrations } from "../../migrations";
import type { SchemaContext } from "../schema/context";
export function mikroOrmMigrations(context: () => SchemaContext): Migrations {
  return {} as Migrations;
}
