// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Adopter } from "../../adopter";
import type { SchemaContext } from "../schema/context";
export function createAdopter(context: () => SchemaContext): Adopter {
  return new Proxy({}, { get: (_, name) => () => (name === "expressible" ? [] : undefined) }) as Adopter;
}
