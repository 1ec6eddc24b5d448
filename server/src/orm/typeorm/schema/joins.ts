/** Join columns, and the columns of other tables that they refer to. */
import { columnsOf, type Entity, type JoinColumn, type RelationProperty } from "../../../model/entity";
import { refKey } from "../../../model/facts";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { isAtLeast } from "../../versions";
import type { SchemaContext } from "./context";
import { declaredColumns, type DeclaredColumns } from "./declared-columns";
import { madeOptions, namesFor, type MappedColumn } from "./mapped-column";

export interface Join {
  entity: Entity;
  relation: RelationProperty;
  resolved: Maybe<{ target: Entity; columns: MappedColumn[]; referenced: MappedColumn[] }>;
}

export interface EntityColumns extends DeclaredColumns {
  joins: Join[];
}

/** What a column that refers to another takes over from it. */
export const sharedOptions = ["length", "charset", "collation", "precision", "scale", "unsigned", "zerofill", "width"];

/**
 * `wanted` narrows the work to the joins that bear on some columns. A key that is also a join column takes its
 * type from further on, so `path` holds the entities on the way, which ends a cycle of such keys.
 */
export function entityColumns(
  context: SchemaContext,
  root: Entity,
  wanted?: (column: MappedColumn) => boolean,
  path: string[] = [],
): EntityColumns {
  const declared = declaredColumns(context, root);
  const all: EntityColumns = { joins: [], ...declared };
  const key = refKey(root.ref);
  if (wanted && path.includes(key)) return all;
  // A generated key is never filled from another table, and most keys are generated.
  if (wanted && declared.columns.filter(wanted).every((column) => column.generation)) return all;
  for (const { entity, property: relation } of declared.family.properties) {
    if (relation.kind !== "relation" || !holdsKey(relation)) continue;
    if (wanted && !mayShareColumn(relation, declared.columns.filter(wanted))) continue;
    const resolved = mapKnown(relation.doubt ?? context.resolve(relation.target), (target) =>
      joinTo(context, all, { entity, relation }, target, wanted ? [...path, key] : path),
    );
    all.joins.push({ entity, relation, resolved });
  }
  return all;
}

/** TypeORM counts every join column among the entity's own, which come before the embedded ones. */
export function inTableOrder(columns: MappedColumn[]): MappedColumn[] {
  const place = ({ embeddedIn, origin }: MappedColumn): number =>
    Number(embeddedIn.length > 0 && origin.role === "column");
  return columns.toSorted((a, b) => place(a) - place(b));
}

function holdsKey({ cardinality, join }: RelationProperty): boolean {
  return cardinality === "many-to-one" || (cardinality === "one-to-one" && join !== undefined);
}

/** Tells without looking at the target, so that one table does not come to depend on all that it can reach. */
function mayShareColumn(relation: RelationProperty, columns: MappedColumn[]): boolean {
  const written = relation.join && !isUnknown(relation.join.columns) ? relation.join.columns : [];
  const letters = (name: Maybe<string>): string =>
    isUnknown(name) ? "" : name.replace(/[^\p{L}\d]/gu, "").toLowerCase();
  return columns.some(({ bareName }) =>
    written.some(({ name }) => name)
      ? written.some(({ name }) => name?.value === bareName)
      : letters(bareName).includes(letters(relation.name)),
  );
}

/** The columns of `target` that a list of join columns refers to: the named ones, or else its key. */
export function referencedColumns(
  context: SchemaContext,
  target: Entity,
  written: JoinColumn[],
  path: string[] = [],
): Maybe<MappedColumn[]> {
  const names = allKnown(written.flatMap(({ referenced }) => (referenced ? [referenced.value] : [])));
  if (isUnknown(names)) return names;
  const wanted = (column: MappedColumn): boolean =>
    names.length > 0 ? names.includes(column.propertyName) : !!column.primary;
  const { columns, family } = entityColumns(context, context.rootOf(target), wanted, path);
  const key = columns.filter(({ primary }) => primary);
  const missing = (what: string): Maybe<never> =>
    family.gaps[0]?.cause ?? unknown(`\`${target.name}\` has no ${what}`, target.nameAt);
  if (names.length === 0) {
    // A property in doubt is taken for part of the key only where none is in sight.
    const doubt = key.map(({ primary }) => primary).find(isUnknown) ?? family.gaps.find(({ path }) => !path)?.cause;
    const sure = key.filter(({ primary }) => primary === true);
    return sure.length > 0 ? sure : (doubt ?? missing("primary key"));
  }
  const named = allKnown(
    names.map((name) => columns.find((column) => column.propertyName === name) ?? missing(`column \`${name}\``)),
  );
  const place = (column: MappedColumn): number => (key.includes(column) ? key.indexOf(column) : key.length);
  return isUnknown(named) || !isAtLeast(context.info, 1) ? named : named.toSorted((a, b) => place(a) - place(b));
}

export function joinColumnFor(written: JoinColumn[], referenced: MappedColumn): JoinColumn | undefined {
  return written.find((each) => each.name && (!each.referenced || each.referenced.value === referenced.propertyName));
}

/** A view needs no key, and a relation to one without a key gets no column. */
function hasNothingToReferTo(target: Entity, written: JoinColumn[]): boolean {
  const isKeyless = target.gaps.length === 0 && columnsOf(target).every(({ primary }) => !primary);
  return target.kind === "view" && isKeyless && written.every(({ referenced }) => !referenced);
}

function joinTo(
  context: SchemaContext,
  { columns }: EntityColumns,
  { entity, relation }: Omit<Join, "resolved">,
  target: Entity,
  path: string[],
): Join["resolved"] {
  const written = relation.join?.columns ?? [];
  if (isUnknown(written)) return written;
  const referenced = hasNothingToReferTo(target, written) ? [] : referencedColumns(context, target, written, path);
  if (isUnknown(referenced)) return referenced;

  const joinColumns = referenced.map((key, index) => {
    const given = joinColumnFor(written, key)?.name;
    const name = given?.value ?? context.naming("joinColumnName", relation.name, key.propertyName);
    const sameHolder = (column: MappedColumn): boolean =>
      column.embeddedIn.at(-1)?.decorator === relation.embeddedIn.at(-1)?.decorator;
    const declared = columns.find((column) => column.bareName === name && !isUnknown(name) && sameHolder(column));
    if (declared) return Object.assign(declared, { type: key.type });
    const names = namesFor(context, relation.name, name, relation.embeddedIn);
    const join = { side: "owner", index, count: referenced.length, referenced: key.propertyName } as const;
    const column: MappedColumn = {
      role: "regular",
      ...names,
      path: key.propertyName === relation.name ? names.path : `${names.path}.${key.propertyName}`,
      type: key.type,
      options: madeOptions(relation.decorator.nameAt, {}, key.options, [
        ...sharedOptions,
        "comment",
        "enum",
        "enumName",
      ]),
      primary: false,
      nullable: flagOption(relation.options, "nullable", true),
      origin: { role: "join-column", entity, property: relation, join, at: given?.at ?? relation.member.nameAt },
    };
    columns.push(column);
    return column;
  });
  return { target, columns: joinColumns, referenced };
}
