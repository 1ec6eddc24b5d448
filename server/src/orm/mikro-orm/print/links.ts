/** The table of a many-to-many. */
import type { EntityDraft, LinkRelationDraft } from "../../../model/draft";
import type { ForeignKey } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { Value } from "../../print/code";
import { unlessUsual } from "../../print/drafts";
import { pivotRules } from "../schema/foreign-keys";
import { columnTypeOf } from "./column-types";
import { sameList } from "../../../model/names";
import { keyOrderOf, ruleOptions } from "./keys";
import { readingOf } from "./reading/readers";
import { usualName, type Target } from "./target";

/** Whether the link table is just as MikroORM would make it, so that it needs no class. */
export function isUsualLink(link: LinkRelationDraft, entity: EntityDraft, other: EntityDraft, target: Target): boolean {
  const { table, near, far } = link;
  const reading = readingOf(table, target);
  const indexNames = target.platform.indexesForeignKeys
    ? [near, far].map(({ columns }) => usualName(target, table, columns, "index"))
    : [];
  function isUsualKey(key: ForeignKey, to: EntityDraft): boolean {
    const copies = key.columns.every((name, index) => {
      const own = table.columns.find((column) => column.name === name)!;
      const referenced = to.table.columns.find((column) => column.name === key.target.columns[index])!;
      return (
        columnTypeOf(own, table, target).sql === columnTypeOf(referenced, to.table, target).sql &&
        own.unsigned === referenced.unsigned &&
        own.collation === referenced.collation &&
        !own.nullable &&
        (own.default ?? own.comment) === undefined
      );
    });
    const isNamed = !reading.namesKeys || key.name === usualName(target, table, key.columns, "foreign");
    return copies && isNamed && !key.deferrable && sameList(key.target.columns, keyOrderOf(to, target));
  }
  return (
    table.primaryKey !== undefined &&
    sameList(keyOrderOf({ table, identity: table.primaryKey.columns }, target), [...near.columns, ...far.columns]) &&
    table.comment === undefined &&
    reading.obstacles.length + reading.uniques.length === 0 &&
    table.indexes.length === indexNames.length &&
    table.indexes.every(({ name, unique }) => indexNames.includes(name) && !unique) &&
    near.onDelete === far.onDelete &&
    near.onUpdate === far.onUpdate &&
    isUsualKey(near, entity) &&
    isUsualKey(far, other)
  );
}

/** For a link table without a class. */
export function pivotOptions(
  { table, near, far, property }: LinkRelationDraft,
  entity: EntityDraft,
  other: EntityDraft,
  target: Target,
): Record<string, Value | undefined> {
  const { naming, isV7 } = target;
  const tableName = isV7 ? entity.table.name : undefined;
  // Version 6 takes a table's name for that of a class.
  const source = isV7 ? entity.className : entity.table.name;
  const usual = ifKnown(naming("joinTableName", source, other.table.name, property, tableName));
  function columnsOf(option: string, key: ForeignKey, to: EntityDraft): Record<string, Value | undefined> {
    if (key.columns.length > 1) return { [`${option}s`]: key.columns };
    const usualFor = (name: string): unknown => naming("joinKeyColumnName", name, key.target.columns[0]!, false);
    const isUsual =
      entity !== other && [to.className, to.table.name].every((name) => usualFor(name) === key.columns[0]);
    return { [option]: isUsual ? undefined : key.columns[0] };
  }
  return {
    pivotTable: table.schema === entity.table.schema ? unlessUsual(table.name, usual) : `${table.schema}.${table.name}`,
    ...columnsOf("joinColumn", near, entity),
    ...columnsOf("inverseJoinColumn", far, other),
    ...ruleOptions(target, near, pivotRules),
  };
}
