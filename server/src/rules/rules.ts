import { isNearFault } from "../flow/tree";
import type { Entity, OrmId } from "../model/entity";
import type { Finding } from "../model/finding";
import type { UsageContext } from "../orm/usage";
import { dbColumnChangeRecreates } from "./database/db-column-change-recreates";
import { dbColumnMissing } from "./database/db-column-missing";
import { dbColumnUnmapped } from "./database/db-column-unmapped";
import { dbConstraintNameDiffers } from "./database/db-constraint-name-differs";
import { dbDefinitionDiffers } from "./database/db-definition-differs";
import { dbEmpty } from "./database/db-empty";
import { dbTableMissing } from "./database/db-table-missing";
import { columnTypeReflectsObject } from "./mapping/columns/column-type-reflects-object";
import { columnRules } from "./mapping/columns";
import { entityRules } from "./mapping/entities";
import { entityNotRegistered } from "./mapping/entities/entity-not-registered";
import { indexUnknownProperty } from "./mapping/entities/index-unknown-property";
import { inverseSideNotARelation } from "./mapping/relations/inverse-side-not-a-relation";
import { manyToManyNoJoinTable } from "./mapping/relations/many-to-many-no-join-table";
import { missingPrimaryKey } from "./mapping/entities/missing-primary-key";
import { oneToOneNoJoinColumn } from "./mapping/relations/one-to-one-no-join-column";
import { relationRules } from "./mapping/relations";
import { mikroOrmMappingRules } from "./mikro-orm/mapping";
import { mikroOrmReadingRules } from "./mikro-orm/reading";
import { mikroOrmWritingRules } from "./mikro-orm/writing";
import type { Rule, RuleContext, RuleFinding, RuleInfo, UsageRule } from "./rule";
import { findingRules } from "./usage/finding";
import { loadingRules } from "./usage/loading";
import { queryRules } from "./usage/queries";
import { savingRules } from "./usage/saving";
import { transactionRules } from "./usage/transactions";

export type { Rule, RuleContext };

export type CheckedFinding = Finding & Pick<RuleFinding, "subject">;

/** In the order of the docs, which start with the commonest mistakes. */
export const entityChecks: Rule[] = [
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
  ...mikroOrmMappingRules,
  dbEmpty,
  dbTableMissing,
  dbColumnMissing,
  dbColumnUnmapped,
  dbColumnChangeRecreates,
  dbDefinitionDiffers,
  dbConstraintNameDiffers,
];

const usageRules: UsageRule[] = [
  ...queryRules,
  ...findingRules,
  ...loadingRules,
  ...savingRules,
  ...transactionRules,
  ...mikroOrmReadingRules,
  ...mikroOrmWritingRules,
];

/** A rule that checks both mappings and their use is in both lists, with one page. */
const usageOnlyRules: RuleInfo[] = usageRules.filter(
  ({ id, orm }) => !entityChecks.some((rule) => rule.id === id && rule.orm === orm),
);

/** The same mistake has one id in every ORM, and is here once for each that has a check of its own for it. */
export const rules: RuleInfo[] = [...entityChecks, ...usageOnlyRules];

type OnFailure = (rule: string, error: unknown) => void;

/** Findings may lie in other files, such as a base class's. */
export function checkEntity(entity: Entity, context: RuleContext, onFailure: OnFailure): CheckedFinding[] {
  return runEach(entityChecks, context.unit.info.orm, (rule) => rule.check(entity, context), onFailure);
}

export function checkUsage(context: UsageContext, onFailure: OnFailure): CheckedFinding[] {
  const { code, units } = context;
  const findings = runEach(usageRules, units[0]!.info.orm, (rule) => rule.check(context), onFailure);
  return findings.filter(({ at }) => at.file !== code.file || !isNearFault(code, at));
}

/** A rule that throws costs only its own findings. */
function runEach<R extends RuleInfo>(
  all: R[],
  orm: OrmId,
  check: (rule: R) => RuleFinding[],
  onFailure: OnFailure,
): CheckedFinding[] {
  return all.flatMap((rule) => {
    if (rule.orm && rule.orm !== orm) return [];
    try {
      return check(rule).map((finding) => ({ rule: rule.id, related: [], ...finding }));
    } catch (error) {
      onFailure(rule.id, error);
      return [];
    }
  });
}
