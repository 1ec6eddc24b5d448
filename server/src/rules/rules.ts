import type { Entity } from "../model/entity";
import type { Finding } from "../model/finding";
import { dbColumnChangeRecreates } from "./database/db-column-change-recreates";
import { dbColumnMissing } from "./database/db-column-missing";
import { dbColumnUnmapped } from "./database/db-column-unmapped";
import { dbConstraintNameDiffers } from "./database/db-constraint-name-differs";
import { dbDefinitionDiffers } from "./database/db-definition-differs";
import { dbEmpty } from "./database/db-empty";
import { dbTableMissing } from "./database/db-table-missing";
import { columnTypeReflectsObject } from "./mapping/column-type-reflects-object";
import { columnRules } from "./mapping/columns";
import { entityRules } from "./mapping/entities";
import { entityNotRegistered } from "./mapping/entity-not-registered";
import { indexUnknownProperty } from "./mapping/index-unknown-property";
import { inverseSideNotARelation } from "./mapping/inverse-side-not-a-relation";
import { manyToManyNoJoinTable } from "./mapping/many-to-many-no-join-table";
import { missingPrimaryKey } from "./mapping/missing-primary-key";
import { oneToOneNoJoinColumn } from "./mapping/one-to-one-no-join-column";
import { relationRules } from "./mapping/relations";
import type { Rule, RuleContext, RuleFinding } from "./rule";

export type { Rule, RuleContext };

export type CheckedFinding = Finding & Pick<RuleFinding, "subject">;

export const rules: Rule[] = [
  missingPrimaryKey,
  columnTypeReflectsObject,
  inverseSideNotARelation,
  manyToManyNoJoinTable,
  oneToOneNoJoinColumn,
  entityNotRegistered,
  indexUnknownProperty,
  ...columnRules,
  ...relationRules,
  ...entityRules,
  dbEmpty,
  dbTableMissing,
  dbColumnMissing,
  dbColumnUnmapped,
  dbColumnChangeRecreates,
  dbDefinitionDiffers,
  dbConstraintNameDiffers,
];

/** Findings may lie in other files, such as a base class's. A rule that throws costs only its own. */
export function checkEntity(
  entity: Entity,
  context: RuleContext,
  onFailure: (rule: string, error: unknown) => void,
): CheckedFinding[] {
  return rules.flatMap((rule) => {
    if (rule.orm && rule.orm !== context.unit.info.orm) return [];
    try {
      return rule.check(entity, context).map((finding) => ({ rule: rule.id, related: [], ...finding }));
    } catch (error) {
      onFailure(rule.id, error);
      return [];
    }
  });
}
