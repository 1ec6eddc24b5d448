import { letters } from "../../../diff/names";
import { columnsOf, type ColumnProperty, type Entity, type Property } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { isUnknown } from "../../../model/unknown";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { columnRoles, ownDecorators } from "../../../orm/typeorm/read/decorators";
import { isEditable, removeDecorator } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { foldName } from "../../shared/table-claims";

const example = (options: string): string => `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column(${options}) nickname!: string;
}
`;

export const duplicateColumnName: Rule = {
  id: "duplicate-column-name",
  summary: "Two properties define one column, or one property has two column decorators.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM does not notice that two properties arrive at one column name, whether they are the entity's own, " +
      "inherited, embedded or a child entity's. The database then refuses to create the table. A key column beside " +
      "its relation, such as `ownerId` and `owner`, is one column and is fine, as is an entity with " +
      "`synchronize: false`.\n\n" +
      "Of two column decorators on one property, the one nearest the property defines the column and the other is " +
      "passed over. That is a warning if the column thereby loses its name or a role such as the create date, and " +
      "otherwise a hint.\n\n" +
      "The fixes take away the name or the prefix that causes the clash, or one of the two decorators.",
    wrong: example('{ name: "name" }'),
    right: example(""),
  },
  check(entity, { unit }) {
    const [table] = unit.tablesOf(entity);
    return [
      ...(table?.kind === "table" && table.managed === true ? clashes(table, unit) : []),
      ...columnsOf(entity).flatMap((column) => passedOver(column, entity)),
    ];
  },
};

function clashes(table: ImpliedTable, unit: UnitModel): RuleFinding[] {
  const seen = new Map<string, ImpliedColumn>();
  return table.columns.flatMap((column) => {
    if (isUnknown(column.name) || !column.origin) return [];
    const key = foldName(column.name, "column", unit);
    const first = seen.get(key);
    if (!first) {
      seen.set(key, column);
      return [];
    }
    // Names that only meet once they are cut short, and the parts of one composite join, have rules of their own.
    const [earlier, later] = [first.origin!.property, column.origin.property];
    if (earlier === later || String(first.name).toLowerCase() !== column.name.toLowerCase()) return [];
    return [blame(earlier) > blame(later) ? clash(first, column, table) : clash(column, first, table)];
  });
}

/** How likely it is that this property's mapping is the mistake. */
function blame(property: Property | undefined): number {
  if (!property) return 0;
  if (property.embeddedIn.length > 0) return 3;
  return property.kind === "column" && property.columnName && !isNamedAlike(property) ? 2 : 1;
}

function isNamedAlike({ name, columnName }: ColumnProperty): boolean {
  return letters(String(columnName?.value)) === letters(name);
}

function describe({ origin }: ImpliedColumn): string {
  const { entity, property } = origin!;
  if (!property) return "a column that TypeORM adds";
  return property.embeddedIn.length > 0 ? `\`${entity.name}.${property.path}\`` : label(property);
}

function clash(column: ImpliedColumn, other: ImpliedColumn, table: ImpliedTable): RuleFinding {
  const property = column.origin!.property!;
  const [embedding] = property.embeddedIn;
  const isFree = (start: string): boolean =>
    !table.columns.some(({ name }) => isUnknown(name) || letters(name).startsWith(letters(start)));
  const fixes: Fix[] = [];
  if (embedding?.options.entries.has("prefix") && isFree(embedding.name)) {
    fixes.push(...offer(`Prefix the columns with ${embedding.name}`, alterOptions(embedding, { prefix: undefined })));
  } else if (!embedding && property.kind === "column" && property.columnName && isFree(property.name)) {
    fixes.push(...offer(`Name the column after ${property.name}`, alterOptions(property, { name: undefined })));
  }
  return {
    severity: "error",
    message: `${describe(column)} has the same column, \`${String(column.name)}\`, as ${describe(other)}. The database refuses to create the table.`,
    at: embedding?.member.nameAt ?? column.origin!.at,
    related: [{ at: other.origin!.at, message: "The other column is defined here." }],
    fixes,
  };
}

function namesColumn({ args }: DecoratorFact): boolean {
  return args.some((arg) => arg.kind === "object" && arg.entries.has("name"));
}

function passedOver(column: ColumnProperty, entity: Entity): RuleFinding[] {
  const { member, decorator: winner } = column;
  if (member.decorators.length < 2 || !isCertain(column, entity)) return [];
  const lacksKey = entity.kind === "table" && !columnsOf(entity).some(({ primary }) => primary);
  return ownDecorators(member)
    .filter((other) => other !== winner && columnRoles.has(other.name) && isEditable(other))
    .filter(({ name, args }) => args[0]?.kind !== "function" && !(lacksKey && name.startsWith("Primary")))
    .map((other) => {
      const isIdle = other.name === "Column" && other.args.length === 0;
      // These bring their own type, so the column still has one without the other decorator.
      const standsAlone = /^(\w+Date|Version)Column$/.test(other.name) && winner.name === "Column";
      return {
        severity: other.name === "Column" && !namesColumn(other) ? "hint" : "warning",
        message: `${label(column)} has two column decorators. \`@${winner.name}\`, the nearer, defines the column, and this \`@${other.name}\` is passed over.`,
        at: other.nameAt,
        fixes: [
          ...(standsAlone ? offer(`Keep only @${other.name}`, removeDecorator(winner)) : []),
          ...offer(`Remove this @${other.name}`, removeDecorator(other)).map((fix) => ({ ...fix, safe: isIdle })),
        ],
      };
    });
}
