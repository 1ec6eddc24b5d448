import type { Rule } from "../rule";
import { ownerlessRelations } from "./ownerless";

export const manyToManyNoJoinTable: Rule = {
  id: "many-to-many-no-join-table",
  summary: "Neither side of a many-to-many has `@JoinTable`.",
  check: (entity, { unit }) =>
    ownerlessRelations(entity, unit, { cardinality: "many-to-many", decorator: "@JoinTable", storage: "link table" }),
};
