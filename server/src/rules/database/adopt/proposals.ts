/** What would mend a difference, before asking who else uses the code. */
import type { Difference } from "../../../diff/difference";
import type { Fix } from "../../../model/finding";
import { offer, type RuleContext } from "../../rule";
import { adoptColumn } from "./columns";
import { adoptConstraint } from "./constraints";
import { removeProperty, renameProperty } from "./missing-columns";
import { scopeOf } from "./scope";
import { adoptUnmapped } from "./unmapped";

export type Proposer = (difference: Difference, context: RuleContext) => Fix[];

export const adoptions: Proposer = (difference, context) => {
  const scope = scopeOf(difference, context);
  if (!scope) return [];
  const { entity, adopter } = scope;
  switch (difference.kind) {
    case "column-differs":
      return adoptColumn(scope, difference);
    case "column-unmapped":
      return adoptUnmapped(scope, difference.actual);
    case "constraint-differs":
      return adoptConstraint(scope, difference);
    case "table-differs":
      if (scope.implied.origin?.role !== "entity") return [];
      if (difference.aspects.includes("definition"))
        return offer(`Give ${entity.name} the view's query`, adopter.setViewDefinition(scope));
      return difference.aspects.includes("comment")
        ? offer(`Give ${entity.name} the table's comment`, adopter.setTableComment(scope))
        : [];
    default:
      return [];
  }
};

export const removals: Proposer = (difference, context) => {
  const scope = scopeOf(difference, context);
  return scope && difference.kind === "column-missing" ? removeProperty(scope, difference) : [];
};

export const renamings: Proposer = (difference, context) => {
  const scope = scopeOf(difference, context);
  return scope && difference.kind === "column-missing" ? renameProperty(scope, difference) : [];
};
