import type { Rule } from "../rule";
import { constraintFinding, constraintsToReport, isOnlyUndeclaredOrRenamed } from "./constraint-findings";

export const dbConstraintNameDiffers: Rule = {
  id: "db-constraint-name-differs",
  summary: "The database has a key, index or check under another name, or one that no entity declares.",
  check: (entity, context) =>
    constraintsToReport(entity, context)
      .filter(isOnlyUndeclaredOrRenamed)
      .map((difference) => constraintFinding(difference, context)),
};
