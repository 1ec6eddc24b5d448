import { letters } from "../../../diff/names";
import type { Entity } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import type { ImpliedTable } from "../../../model/schema";
import { snakeCase } from "../../../orm/typeorm/naming/strings";
import { setOptions } from "../../../orm/typeorm/spelling/decorators";
import { extendsEntity } from "../../../orm/entities";
import { setTableName } from "../../../orm/typeorm/spelling/names";
import { offer, type Rule, type RuleContext } from "../../rule";
import { columnsBeyond, entitiesMapping, type Mapper } from "../../shared/table-claims";

const example = (table: string): string => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() breed!: string;
}

@Entity("${table}")
export class Cat {
  @PrimaryGeneratedColumn() id!: number;
  @Column() lives!: number;
}
`;

export const duplicateTableName: Rule = {
  id: "duplicate-table-name",
  summary: "Two entities define one table.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM does not notice that two entities name one table. Each schema sync and each generated migration " +
      "applies both definitions, and so drops the columns that only one of them has, with their data.\n\n" +
      "It is a hint when the columns are the same, when one class extends the other, or when no data source is " +
      "known to list both. A second mapping with `synchronize: false` is fine, as are views and child entities.\n\n" +
      "The fixes give the entity a table of its own, or leave the table's definition to the other entity.",
    wrong: example("dog"),
    right: example("cat"),
  },
  check(entity, context) {
    const [table] = context.unit.tablesOf(entity);
    const mappers = table ? entitiesMapping(table, context) : [];
    // The table belongs to the entity that is named after it, or else to the first.
    const first = mappers.find(isNamesake) ?? mappers[0];
    if (!table || !first || entity.decorator.condition || sameRef(first.entity.ref, entity.ref)) return [];
    const [lost] = [...columnsBeyond(first.table, table), ...columnsBeyond(table, first.table)];
    const registration = context.unit.registration();
    const isMeant = extendsEntity(entity, first.entity) || extendsEntity(first.entity, entity);
    const isSure = lost !== undefined && !isMeant && (registration === "classes" || registration === "patterns");
    const outcome =
      lost === undefined
        ? "A schema sync applies both, so they must be kept alike."
        : `In one data source, every schema sync drops \`${lost}\`, which only one of them has.`;
    return [
      {
        severity: isSure ? "warning" : "hint",
        message: `\`${entity.name}\` and \`${first.entity.name}\` both define the table \`${String(table.name)}\`. ${outcome}`,
        at: table.origin!.at,
        related: [{ at: first.table.origin!.at, message: `\`${first.entity.name}\` defines it here.` }],
        fixes: fixes(entity, table, first, context),
      },
    ];
  },
};

function isNamesake({ entity, table }: Mapper): boolean {
  return letters(String(table.name)).startsWith(letters(entity.name));
}

function fixes(entity: Entity, table: ImpliedTable, first: Mapper, { unit }: RuleContext): Fix[] {
  const name = snakeCase(entity.name);
  const isFree = !isNamesake({ entity, table }) && !unit.entityRefs().some((ref) => takes(unit.entity(ref), name));
  // Columns that only this one has would never be created.
  const isCovered = columnsBeyond(table, first.table).length === 0;
  return [
    ...(isFree ? offer(`Name the table ${name}`, setTableName(entity, name)) : []),
    ...(isCovered
      ? offer(`Leave the table's definition to ${first.entity.name}`, setOptions(entity, { synchronize: false }))
      : []),
  ];
}

function takes(entity: Entity | undefined, name: string): boolean {
  return entity?.tableName?.value === name;
}
