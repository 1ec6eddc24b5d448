// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Vocabulary } from "../unit-model";
import type { SchemaContext } from "./schema/context";
export function vocabularyOf(context: () => SchemaContext): Vocabulary {
  return { columnTypes: () => [], schemaOption: () => undefined };
}
