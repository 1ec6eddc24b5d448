// UNFINISHED: to be replaced.
/* eslint-disable @typescript-eslint/no-unused-vars */
import type { Drafts, PrintedEntities, PrintOptions } from "../../../model/draft";
import type { Steps } from "../../../model/steps";
import type { SchemaContext } from "../schema/context";
export function printSteps(drafts: Drafts, options: PrintOptions, context?: SchemaContext): Steps<PrintedEntities> {
  throw new Error("unfinished");
}
