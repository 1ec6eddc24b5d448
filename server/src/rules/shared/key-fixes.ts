import { liveTableOf } from "../../diff/differences";
import { letters } from "../../diff/names";
import { columnsOf, type ColumnProperty, type Entity } from "../../model/entity";
import { sameRef } from "../../model/facts";
import type { Fix } from "../../model/finding";
import { ifKnown } from "../../model/unknown";
import { offer, type RuleContext } from "../rule";

/** The ways to give an entity the primary key that it lacks. */
export function keyFixes(entity: Entity, { unit, database }: RuleContext): Fix[] {
  // A column of a base class or an embeddable would become part of other entities' keys too.
  const own = columnsOf(entity).filter((column) => sameRef(column.declaredIn, entity.ref));
  const mark = (key: ColumnProperty[]): Fix[] =>
    offer(`Make ${key.map(({ name }) => name).join(" and ")} the primary key`, ...key.map(unit.spelling.makePrimary));

  const table = database && unit.tablesOf(entity)[0];
  const live = table && liveTableOf(table, database);
  const liveKey = live?.primaryKey?.columns.map((name) => {
    const mapped = table?.columns.find((column) => database?.column(live, ifKnown(column.name) ?? "")?.name === name);
    return own.find(({ path }) => path === mapped?.origin?.property?.path);
  });
  if (liveKey?.every((column) => column !== undefined)) return mark(liveKey);

  const named = own.filter(({ name }) => ["id", "uuid", letters(`${entity.name}id`)].includes(letters(name)));
  const unique = own.filter((column) => column.options.entries.has("unique") && !named.includes(column));
  const lacksId = live !== undefined && !database?.column(live, "id");
  return [
    ...named.flatMap((column) => mark([column])),
    ...(lacksId ? [] : offer("Add a generated primary key", unit.spelling.addGeneratedKey(entity))),
    ...unique.flatMap((column) => mark([column])),
  ];
}
