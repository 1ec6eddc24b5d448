import type { Entity } from "../model/entity";
import type { Finding } from "../model/finding";
import { dbColumnMissing } from "./database/db-column-missing";
import { dbTableMissing } from "./database/db-table-missing";
import { columnTypeReflectsObject } from "./mapping/column-type-reflects-object";
import { entityNotRegistered } from "./mapping/entity-not-registered";
import { indexUnknownProperty } from "./mapping/index-unknown-property";
import { inverseSideNotARelation } from "./mapping/inverse-side-not-a-relation";
import { manyToManyNoJoinTable } from "./mapping/many-to-many-no-join-table";
import { missingPrimaryKey } from "./mapping/missing-primary-key";
import { oneToOneNoJoinColumn } from "./mapping/one-to-one-no-join-column";
import type { Rule, RuleContext } from "./rule";

export type { Rule, RuleContext };

export const rules: Rule[] = [
  missingPrimaryKey,
  columnTypeReflectsObject,
  inverseSideNotARelation,
  manyToManyNoJoinTable,
  oneToOneNoJoinColumn,
  entityNotRegistered,
  indexUnknownProperty,
  dbTableMissing,
  dbColumnMissing,
];

/** Findings may lie in other files, such as a base class's. A rule that throws costs only its own. */
export function checkEntity(
  entity: Entity,
  context: RuleContext,
  onFailure: (rule: string, error: unknown) => void,
): Finding[] {
  return rules.flatMap((rule) => {
    try {
      return rule.check(entity, context).map((finding) => ({ rule: rule.id, related: [], ...finding }));
    } catch (error) {
      onFailure(rule.id, error);
      return [];
    }
  });
}
