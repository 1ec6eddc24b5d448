// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Scaffolder } from "../../scaffolder";
import type { UnitModel } from "../../unit-model";
import type { SchemaContext } from "../schema/context";
export function createScaffolder(context: () => SchemaContext & { unit: UnitModel }): Scaffolder {
  return {} as Scaffolder;
}
