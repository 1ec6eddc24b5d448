import type { Rule } from "../rule";
import { columnFindings } from "./column-findings";

export const dbColumnChangeRecreates: Rule = {
  id: "db-column-change-recreates",
  summary: "A column differs in a way for which the ORM would drop it and add it again.",
  check: (entity, context) => columnFindings(entity, context, { recreating: true }),
};
