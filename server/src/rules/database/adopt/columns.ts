/** A column that is there, but is not as the code says. */
import { enumValuesOf } from "../../../diff/columns";
import type { DifferenceOf } from "../../../diff/difference";
import type { ColumnProperty, RelationProperty } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { Column, ColumnAspect } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { Changes } from "../../../orm/spelling";
import { targetEntity } from "../../../orm/entities";
import { offer, plainName } from "../../rule";
import { joinsSharing } from "../../shared/shared-columns";
import { extendEnum } from "./enums";
import { newColumn, scopeOfNames } from "./new-properties";
import { closesCycle } from "./references";
import { releaseLinkTable, sizedType, type Scope } from "./scope";

type Differing = DifferenceOf<"column-differs">;

export function adoptColumn(scope: Scope, difference: Differing): Fix[] {
  const { role, property } = difference.column.origin ?? {};
  if (role === "link-column") return releaseLinkTable(scope);
  if (!property) return [];
  return property.kind === "column"
    ? adoptDeclared(scope, difference, property)
    : adoptJoin(scope, difference, property);
}

function adoptDeclared(scope: Scope, { column, actual: stored, aspects }: Differing, property: ColumnProperty): Fix[] {
  const { unit, adopter, live, database } = scope;
  const { entity } = column.origin!;
  const values = column.enum && enumValuesOf(stored, live, database);
  const actual = values && !stored.enum ? { ...stored, enum: { values } } : stored;
  const adoption = { entity, live, property, implied: column, actual };
  const relations = (ifKnown(joinsSharing(property, entity, unit)) ?? []).map(({ relation }) => relation);
  const isOurs = (aspect: ColumnAspect): boolean =>
    // A join column has the type of its target, and a child entity's columns are nullable, whatever is written.
    !(aspect === "type" && relations.length > 0) &&
    !(aspect === "nullable" && !actual.nullable && entity !== scope.entity) &&
    !wouldSpread(scope, actual, aspect);
  const adopted = adopter.expressible(adoption, aspects.filter(isOurs));
  if (adopted.length === 0) return [];
  const followers = (adopted.includes("nullable") && actual.nullable ? relations : []).map((relation) => {
    const target = targetEntity(relation, unit);
    return (target && adopter.setNullable(relation, target, true)) ?? [];
  });
  return [
    ...(adopted.join() === "enumValues" ? extendEnum(scope, adoption) : []),
    ...offer(title(plainName(property), actual, adopted), adopter.alterColumn(adoption, adopted), ...followers),
  ];
}

/** What a join column takes over from the column that it refers to. */
const inherited: Partial<Record<ColumnAspect, (column: Column) => unknown>> = {
  type: sizedType,
  length: sizedType,
  precision: sizedType,
  unsigned: sizedType,
  charset: ({ charset }) => charset,
  collation: ({ collation }) => collation,
};

/** Whether the columns that refer to this one would follow it in the code, although they have not in the database. */
function wouldSpread({ live, database }: Scope, actual: Column, aspect: ColumnAspect): boolean {
  const valueOf = inherited[aspect];
  if (!valueOf || !database.dialect.equivalence.enforcesTypes) return false;
  if (!live.primaryKey?.columns.includes(actual.name)) return false;
  return database.schema.tables.some((table) =>
    table.foreignKeys.some(({ columns, target }) => {
      const name = columns[target.columns.indexOf(actual.name)];
      const isOurs = name !== undefined && database.table(target.name, target.schema) === live;
      const referrer = isOurs ? database.column(table, name) : undefined;
      return referrer !== undefined && valueOf(referrer) !== valueOf(actual);
    }),
  );
}

function adoptJoin(scope: Scope, { column, actual, aspects }: Differing, relation: RelationProperty): Fix[] {
  const { entity } = column.origin!;
  const target = targetEntity(relation, scope.unit);
  if (!target) return [];
  const { joins } = scope.adopter;
  if (joins) {
    const changes =
      column.origin?.join?.count === 1
        ? joins.alterColumn({ entity, live: scope.live }, relation, actual, aspects)
        : undefined;
    return offer(title(plainName(relation), actual, aspects), changes);
  }
  const nullability = (): Changes =>
    aspects.includes("nullable") && (actual.nullable || !closesCycle(scope, target))
      ? scope.adopter.setNullable(relation, target, actual.nullable)
      : undefined;
  const isSingle = column.origin?.join?.count === 1;
  const ofRelation = isSingle ? offer(title(plainName(relation), actual, ["nullable"]), nullability()) : [];
  if (aspects.includes("type") || (aspects.length === 1 && ofRelation.length > 0)) return ofRelation;
  if (relation.embeddedIn.length > 0 || actual.name !== column.name) return ofRelation;
  // Only a property of its own can say more about a join column.
  const { name, changes } = newColumn({ ...scope, entity }, actual, scopeOfNames(entity));
  return offer(
    `Add ${entity.name}.${name} to describe the column ${actual.name}`,
    changes,
    ofRelation[0]?.changes ?? [],
  );
}

function title(name: string, actual: Column, aspects: ColumnAspect[]): string {
  const phrases = [...new Set(aspects.map((aspect) => phrase(actual, aspect)))];
  const last = phrases.pop();
  return `Change ${name} to ${[phrases.join(", "), last].filter(Boolean).join(" and ")}`;
}

function phrase(actual: Column, aspect: ColumnAspect): string {
  switch (aspect) {
    case "type":
    case "length":
    case "precision":
    case "unsigned":
      return sizedType(actual);
    case "nullable":
      return actual.nullable ? "nullable" : "required";
    case "default":
      return actual.default === undefined ? "no default" : `default ${actual.default}`;
    case "generation":
      return actual.generation ? "generated" : "not generated";
    case "computed":
      return actual.computed ? "the database's expression" : "not computed";
    case "onUpdate":
      return actual.onUpdate === undefined ? "no ON UPDATE" : `ON UPDATE ${actual.onUpdate}`;
    case "enumValues":
      return actual.enum ? "the database's enum values" : "any value";
    case "enumName":
      return `the enum ${actual.enum?.name}`;
    default:
      return actual[aspect] === undefined ? `no ${aspect}` : `the database's ${aspect}`;
  }
}
