import { letters } from "../../../diff/names";
import type { Entity, Property } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import { declaresProperty, optionsOf, ownDecorators, scalarDecorators } from "../../../orm/mikro-orm/read/decorators";
import { columnNameOptions, isStored } from "../../../orm/mikro-orm/read/members";
import { joinColumnOptions } from "../../../orm/mikro-orm/read/relations";
import { isPrimary } from "../../../orm/mikro-orm/schema/columns";
import type { SchemaContext } from "../../../orm/mikro-orm/schema/context";
import { joinOf } from "../../../orm/mikro-orm/schema/joins";
import { columnNameOf } from "../../../orm/mikro-orm/schema/names";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { mergeDecorators } from "./merge-decorators";
import { certainProperties, has, isChecked, isTable, throwsAtStart } from "./questions";

const owned = (options: string): string =>
  ownerAndDog(
    [],
    ["@ManyToOne(() => Owner)\nowner!: Owner;", `@Property({ type: "integer"${options} })\nownerId!: number;`],
  );

export const duplicateColumnName: Rule = {
  id: "duplicate-column-name",
  orm: "mikro-orm",
  summary: "Two properties write one column, or one property has two scalar decorators.",
  page: {
    explanation:
      "MikroORM throws at start, whether the properties are the entity's own, inherited or embedded. A key beside " +
      "its relation, such as `ownerId` and `owner`, counts too unless one has `persist: false`. Sibling entities " +
      "and the parts of composite keys may share a column, and `discovery.checkDuplicateFieldNames` turns the check " +
      "off.\n\nOf two decorators such as `@Enum` and `@Property`, the one that is written first replaces the other. " +
      "That is a warning if options are lost.\n\nThe fixes stop one property from being written, or take away the " +
      "name, the prefix or the decorator that causes the clash.",
    wrong: owned(""),
    right: owned(", persist: false"),
  },
  check(entity, { unit }) {
    const properties = certainProperties(entity);
    const isValidated = isTable(entity) && isChecked(unit, "checkDuplicateFieldNames");
    return [...(isValidated ? clashes(contextOf(unit), entity, properties) : []), ...properties.flatMap(replaced)];
  },
};

function onlyColumnOf(context: SchemaContext, property: Property): string | undefined {
  if (isStored(property, property) !== true) return undefined;
  if (property.kind === "column") return ifKnown(columnNameOf(context, property));
  const columns = property.join && !has(property, "discriminator") ? ifKnown(joinOf(context, property))?.columns : [];
  return columns?.length === 1 ? ifKnown(columns[0]!.name) : undefined;
}

function clashes(context: SchemaContext, entity: Entity, properties: Property[]): RuleFinding[] {
  const byColumn = new Map<string, Property>();
  return properties.flatMap((property) => {
    const column = onlyColumnOf(context, property);
    if (column === undefined) return [];
    const first = byColumn.get(column);
    if (!first) return byColumn.set(column, property) && [];
    const [blamed, other] = blame(first, column) > blame(property, column) ? [first, property] : [property, first];
    const describe = (each: Property): string =>
      each.embeddedIn.length > 0 ? `\`${entity.name}.${each.path}\`` : label(each);
    return [
      {
        severity: "error",
        message: `${describe(blamed)} has the same column, \`${column}\`, as ${describe(other)}. ${throwsAtStart}`,
        at: (blamed.embeddedIn[0] ?? blamed).member.nameAt,
        related: [{ at: other.member.nameAt, message: "The other property is declared here." }],
        fixes: fixes(blamed, column, properties),
      },
    ];
  });
}

function isNamedOtherwise(property: Property, column: string): boolean {
  return has(property, ...joinColumnOptions) && !letters(column).startsWith(letters(property.name));
}

/** How likely it is that this property's mapping is the mistake. */
function blame(property: Property, column: string): number {
  if (property.embeddedIn.length > 0) return 4;
  if (isPrimary(property) === true) return 0;
  return isNamedOtherwise(property, column) ? 3 : property.kind === "column" ? 2 : 1;
}

function fixes(property: Property, column: string, all: Property[]): Fix[] {
  const [embedding] = property.embeddedIn;
  if (embedding) {
    const changes = has(embedding, "prefix") ? setOptions(embedding, { prefix: undefined }) : undefined;
    return offer(`Prefix the columns with ${embedding.name}`, changes);
  }
  const names = property.kind === "column" ? columnNameOptions : joinColumnOptions;
  const isFree = !all.some((other) => other !== property && letters(other.path) === letters(property.name));
  const unnamed = setOptions(property, Object.fromEntries(names.map((key) => [key, undefined])));
  return [
    ...(isNamedOtherwise(property, column) && isFree ? offer(`Name the column after ${property.name}`, unnamed) : []),
    ...(isPrimary(property) ? [] : offer(`Only read ${property.name}`, setOptions(property, { persist: false }))),
  ];
}

function replaced(property: Property): RuleFinding[] {
  const { decorator: winner, options } = property;
  const others = ownDecorators(property.member).filter((other) => other !== winner && declaresProperty(other));
  if (![winner, ...others].every(({ name, condition }) => scalarDecorators.has(name) && !condition)) return [];
  const lostOf = (other: DecoratorFact): string[] =>
    [...optionsOf(other).entries.keys()].filter(
      (key) => key !== "type" && key !== "check" && !options.entries.has(key),
    );
  return others.flatMap((other): RuleFinding[] => {
    const [lost] = lostOf(other);
    if (lost === undefined) return [];
    return [
      {
        severity: "warning",
        message: `\`@${winner.name}\` replaces this \`@${other.name}\` on ${label(property)}, so its \`${lost}\` is lost.`,
        at: other.nameAt,
        fixes:
          winner.name === "Property" && other.name !== "Property"
            ? offer(`Keep only @${other.name}`, mergeDecorators(winner, other, []))
            : offer(`Move its options to @${winner.name}`, mergeDecorators(other, winner, ["type"])),
      },
    ];
  });
}
