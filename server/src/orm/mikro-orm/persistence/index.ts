// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Persistence } from "../../persistence";
import type { UnitModel } from "../../unit-model";
import type { SchemaContext } from "../schema/context";
export function createPersistence(context: () => SchemaContext & { unit: UnitModel }): Persistence {
  return {} as Persistence;
}
