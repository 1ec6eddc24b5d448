import type { Rule } from "../rule";
import { ownerlessRelations } from "./ownerless";

export const oneToOneNoJoinColumn: Rule = {
  id: "one-to-one-no-join-column",
  summary: "Neither side of a one-to-one has `@JoinColumn`.",
  check: (entity, { unit }) =>
    ownerlessRelations(entity, unit, { cardinality: "one-to-one", decorator: "@JoinColumn", storage: "key column" }),
};
