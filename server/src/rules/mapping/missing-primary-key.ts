import { liveTableOf } from "../../diff/differences";
import { columnsOf, relationsOf, type ColumnProperty, type Entity } from "../../model/entity";
import { sameRef } from "../../model/facts";
import type { Fix } from "../../model/finding";
import { ifKnown } from "../../model/unknown";
import type { UnitModel } from "../../orm/unit-model";
import { withChildren } from "../../orm/entities";
import { letters } from "../nearest";
import { offer, type Rule, type RuleContext } from "../rule";

export const missingPrimaryKey: Rule = {
  id: "missing-primary-key",
  orm: "typeorm",
  summary: "A table entity has no primary key.",
  page: {
    explanation: `A table entity has no key of its own, inherited or embedded. The data source throws at start. Views are exempt.

Fixes: make a column the key, or add a generated one. With a database, the fix uses the table's real key.`,
    wrong: `import { Column, Entity } from "typeorm";

@Entity()
export class Dog {
  @Column() name!: string;
}`,
    right: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}`,
  },
  check(entity, context) {
    const { unit } = context;
    if (entity.kind !== "table" || entity.decorator.condition || mayHaveKey(entity, unit)) return [];
    if (withChildren(entity, unit).some((child) => mayHaveKey(child, unit))) return [];
    const message = `\`${entity.name}\` has no primary key. The data source throws when it starts.`;
    return [{ severity: "error", message, at: entity.nameAt, fixes: fixes(entity, context) }];
  },
};

function mayHaveKey(entity: Entity, unit: UnitModel): boolean {
  const [major, minor = 0] = unit.info.ormVersion ?? [];
  const relationsCanBeKeys = major === undefined || (major === 0 && minor < 3);
  return (
    entity.gaps.length > 0 ||
    columnsOf(entity).some((column) => column.primary !== false || column.doubt) ||
    (relationsCanBeKeys && relationsOf(entity).some(({ options }) => options.entries.has("primary")))
  );
}

function fixes(entity: Entity, { unit, database }: RuleContext): Fix[] {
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
