/** Decides how an entity leaves TypeORM's schema diff empty, or why it cannot. */
import type { EntityDraft, KeyRelationDraft } from "../../../model/draft";
import { sameSet } from "../../../model/names";
import { keyRelationsOf } from "../../print/drafts";
import { firstObstacle } from "../../print/notes";
import type { PrintContext } from "./context";
import type { Reading } from "./reading/reading";

export interface Plan {
  entity: EntityDraft;
  /** Why TypeORM must leave the table alone, as a clause that can follow "because". */
  unsynchronized?: string;
  reading: Reading;
  /** Relations whose key is declared apart, since the one that they would bring is not the table's. */
  detached: ReadonlySet<KeyRelationDraft>;
  hasForeignKeyDecorator: boolean;
}

export function planOf(entity: EntityDraft, context: PrintContext): Plan {
  const { table } = entity;
  const reading = context.read(table);
  const hasForeignKeyDecorator = context.target.isAtLeast(0, 3, 23);
  const detached = keyRelationsOf(entity).filter(
    (relation) => reading.keyName(relation.key) === undefined || bringsOtherUnique(relation, entity, reading, context),
  );
  const obstacles = [
    ...(table.primaryKey ? [] : [`it has no primary key, and TypeORM would make one of ${entity.identity.join(", ")}`]),
    ...entity.plainKeys
      .filter(({ target }) => target === undefined)
      .map(({ key }) => `TypeORM would drop its key to ${key.target.name}, which has no entity`),
    ...reading.obstacles,
    ...(hasForeignKeyDecorator || detached.length + entity.plainKeys.length === 0
      ? []
      : ["one of its keys needs @ForeignKey, which came with TypeORM 0.3.23"]),
  ];
  const isLeftAlone = entity.existing !== undefined || table.kind === "view";
  if (!isLeftAlone && obstacles.length === 0)
    return { entity, reading, detached: new Set(detached), hasForeignKeyDecorator };

  // With no diff to satisfy, the entity says what the table has.
  const asItIs: Reading = {
    ...reading,
    column: (column) => ({ ...reading.column(column), settling: undefined }),
    keyName: ({ name }) => name,
    uniques: table.uniques,
    checks: context.target.driver.hasChecks ? table.checks : [],
  };
  const unsynchronized = isLeftAlone ? undefined : firstObstacle([...new Set(obstacles)]);
  return { entity, unsynchronized, reading: asItIs, detached: new Set(), hasForeignKeyDecorator };
}

/** A one-to-one brings a unique key of its own, unless it is all within the primary key. */
export function bringsUnique({ cardinality, key }: KeyRelationDraft, { identity }: EntityDraft): boolean {
  return cardinality === "one-to-one" && !key.columns.every((name) => identity.includes(name));
}

/** TypeORM finds a unique constraint on one column by that column, and any other by its name. */
function bringsOtherUnique(
  relation: KeyRelationDraft,
  entity: EntityDraft,
  reading: Reading,
  { target }: PrintContext,
): boolean {
  if (!bringsUnique(relation, entity)) return false;
  const { columns } = relation.key;
  const name = target.name("relationConstraintName", entity.table.name, columns);
  const keys = target.driver.uniquesAreIndexes ? entity.table.indexes : reading.uniques;
  const needsName = target.driver.uniquesAreIndexes || columns.length > 1;
  return !keys.some(
    (key) => sameSet(key.columns, columns) && (!needsName || (name !== undefined && key.name === name)),
  );
}
