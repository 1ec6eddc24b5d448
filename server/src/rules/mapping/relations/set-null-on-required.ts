import type { RelationProperty } from "../../../model/entity";
import type { ImpliedColumn } from "../../../model/schema";
import { placeOfOption } from "../../../model/values";
import type { Changes } from "../../../orm/spelling";
import { together } from "../../../orm/options";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, isOwner, mainTable } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import type { End } from "../../shared/relation-ends";
import { isMysqlFamily } from "../columns/column-facts";
import { canRetype, declaredType } from "./declared-type";
import { ownerAndDog } from "./examples";
import { keyColumns } from "../../shared/key-columns";
import { isConstrained, nullingEvents } from "./key-options";
import { endsWhere, partnerOf } from "./pairs";

export const setNullOnRequired: Rule = {
  id: "set-null-on-required",
  summary: "A foreign key has the rule SET NULL, but its column is NOT NULL.",
  orm: "typeorm",
  page: {
    explanation:
      "MySQL and MariaDB refuse to create such a key. PostgreSQL and SQLite create it, and refuse to delete or update " +
      "a row that is referred to. A column property that shares the key decides whether it accepts NULL, and the " +
      "columns of a link table never do.\n\nThe fixes make the key nullable, or change the rule.",
    wrong: ownerAndDog([], ['@ManyToOne(() => Owner, { nullable: false, onDelete: "SET NULL" })\nowner!: Owner;']),
    right: ownerAndDog([], ['@ManyToOne(() => Owner, { onDelete: "SET NULL" })\nowner!: Owner | null;']),
  },
  check: (entity, { unit }) =>
    endsWhere(entity, unit, (relation) => entity.kind !== "view" && nullingEvents(relation).length > 0).flatMap((end) =>
      check(end, unit),
    ),
};

/** Each side of a many-to-many gives the rules for one of the link table's keys. */
function rulesLinkTable(end: End, unit: UnitModel): boolean {
  if (end.relation.cardinality !== "many-to-many") return false;
  const owner = isOwner(end.relation) ? end : partnerOf(end, unit);
  if (!owner?.relation.linkTable || (owner !== end && owner.names !== end.relation.path)) return false;
  return isConstrained(owner.relation) && !owner.relation.linkTable.options.entries.has("synchronize");
}

function check(end: End, unit: UnitModel): RuleFinding[] {
  const { entity, relation } = end;
  const holdsKey = hasJoinColumns(relation) && isConstrained(relation) && mainTable(entity, unit)?.managed === true;
  const required = holdsKey ? keyColumns(entity, relation, unit).filter(({ nullable }) => nullable === false) : [];
  if (required.length === 0 && !rulesLinkTable(end, unit)) return [];
  const events = nullingEvents(relation);
  const what = required[0] ? `\`${String(required[0].name)}\`` : "a link table's column";
  const effect = isMysqlFamily(unit.info)
    ? "The database refuses the foreign key."
    : `${events[0] === "onDelete" ? "Deleting" : "Changing the key of"} a row that is referred to fails.`;
  const ruleFix = (action: string): RuleFinding["fixes"] =>
    offer(
      `Change the rule to ${action}`,
      alterOptions(relation, Object.fromEntries(events.map((key) => [key, action]))),
    );
  return [
    {
      severity: "error",
      message: `${label(relation)} has \`${events[0]}: "SET NULL"\`, but ${what} is NOT NULL. ${effect}`,
      at: placeOfOption(relation, events[0]!),
      fixes: [
        ...(holdsKey ? offer("Make the key nullable", makeNullable(relation, required)) : []),
        ...["RESTRICT", "CASCADE"].flatMap(ruleFix),
      ],
    },
  ];
}

function makeNullable(relation: RelationProperty, columns: ImpliedColumn[]): Changes {
  const { member } = relation;
  const type = declaredType(member);
  const shared = columns.map(({ origin }): Changes => {
    const column = origin?.property;
    if (column?.kind !== "column") return column?.path === relation.path ? [] : undefined;
    // The column takes its type from the key that it refers to, so `| null` costs it nothing.
    const retype: Changes = column.member.annotation && [{ kind: "retype", on: column.member.nameAt, nullable: true }];
    const isApart = column.path !== relation.path && !column.primary;
    return isApart ? together(alterOptions(column, { nullable: true }), retype ?? []) : undefined;
  });
  return together(
    alterOptions(relation, { nullable: undefined }),
    type && !type.mayBeEmpty && canRetype(member, type) ? [{ kind: "retype", on: member.nameAt, nullable: true }] : [],
    ...shared,
  );
}
