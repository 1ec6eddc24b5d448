import { letters } from "../../../diff/names";
import { columnsOf, type ColumnProperty, type Entity, type RelationProperty } from "../../../model/entity";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { alternatives } from "../../../model/type-facts";
import { isUnknown } from "../../../model/unknown";
import { flagOption, textOption } from "../../../model/values";
import { hasJoinColumns, isCertain, mainTable, targetEntity } from "../../../orm/entities";
import { label, offer, type Rule, type RuleContext, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { comesFrom } from "../../shared/key-columns";
import { nullingEvents } from "./key-options";

const example = (join: string): string =>
  ownerAndDog(
    [],
    [
      '@Column({ name: "owner_id" })\nownerId!: number;',
      `@ManyToOne(() => Owner, { nullable: false })\n${join}owner!: Owner;`,
    ],
  );

export const foreignKeyColumnNotLinked: Rule = {
  id: "foreign-key-column-not-linked",
  summary: "A property such as `ownerId` maps another column than the key of `owner`.",
  orm: "typeorm",
  page: {
    explanation:
      "A column property and a relation share a column only when their database names are the same. Otherwise the table " +
      "gets two columns, and setting one leaves the other as it was.\n\n" +
      "Columns that plainly hold something else are exempt: those that are generated, computed, part of another " +
      "foreign key, or text where the key is a number.\n\nThe fixes give both one name.",
    wrong: example(""),
    right: example('@JoinColumn({ name: "owner_id" })\n'),
  },
  check(entity, context) {
    const table = entity.kind === "view" ? undefined : mainTable(entity, context.unit);
    return (table?.columns ?? []).flatMap((key) => {
      const { property: relation, join } = key.origin ?? {};
      if (relation?.kind !== "relation" || !join || !hasJoinColumns(relation)) return [];
      const wanted = letters(relation.path + join.referenced);
      const column = columnsOf(entity).find(({ path }) => letters(path) === wanted);
      return column ? check({ entity, table: table!, relation, key, column }, context) : [];
    });
  },
};

interface Twins {
  entity: Entity;
  table: ImpliedTable;
  relation: RelationProperty;
  /** The column that the relation makes. */
  key: ImpliedColumn;
  column: ColumnProperty;
}

function holdsSomethingElse({ relation, key, column }: Twins, { unit }: RuleContext): boolean {
  const { options, role, generation, member } = column;
  if (role !== "regular" || generation || textOption(options, "asExpression") !== undefined) return true;
  if (flagOption(options, "insert", true) !== true) return true;
  const referenced = targetEntity(relation, unit)?.properties.find(({ name }) => name === key.origin!.join!.referenced);
  const [own, other] = [member, referenced?.member].map((each) => {
    const members = alternatives(each?.annotation?.type);
    return members.flatMap((part) => (part.kind === "keyword" && /string|number/.test(part.name) ? part.name : []))[0];
  });
  return own !== undefined && other !== undefined && own !== other;
}

function check(twins: Twins, context: RuleContext): RuleFinding[] {
  const { entity, table, relation, key, column } = twins;
  const { unit } = context;
  const scalar = table.columns.find((each) => comesFrom(each, column));
  const [own, joined] = [scalar?.name, key.name];
  if (!scalar || typeof own !== "string" || typeof joined !== "string" || own === joined) return [];
  if (!isCertain(column, entity) || table.gaps?.length || holdsSomethingElse(twins, context)) return [];
  if (table.foreignKeys.some(({ columns }) => isUnknown(columns) || columns.includes(own))) return [];
  // Elsewhere, names that differ only in case are one name given twice.
  if (own.toLowerCase() === joined.toLowerCase() && unit.info.dialect !== "postgres") return [];
  // A database that lacks one of the two gives a finding that knows which name is right.
  const isMissing = context
    .differencesOf(unit.rootOf(entity))
    .some((each) => each.kind === "column-missing" && (each.name === own || each.name === joined));
  if (isMissing) return [];

  const sameName = (a: string, b: string): boolean => a === b;
  const { spelling } = unit;
  const fixes = [
    ...offer(
      `Use ${own} as the join column`,
      spelling.renameColumn(relation, key.origin!.join, { from: joined, to: own, sameName }),
    ),
    ...offer(
      `Map ${column.name} to ${joined}`,
      spelling.renameColumn(column, undefined, { from: own, to: joined, sameName }),
    ),
  ];
  const setsNull = nullingEvents(relation).length > 0;
  return [
    {
      severity: "warning",
      message:
        `${label(column)} maps \`${own}\`, but the key of \`${relation.name}\` is in \`${joined}\`. ` +
        "Setting one does not change the other.",
      at: column.member.nameAt,
      related: [{ at: key.origin!.at, message: `${label(relation)} is declared here.` }],
      fixes: setsNull && scalar.nullable !== true ? [] : fixes,
    },
  ];
}
