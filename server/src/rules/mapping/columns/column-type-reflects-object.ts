import { columnsOf, type ColumnProperty, type Entity } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import type { UnitModel } from "../../../orm/unit-model";
import { isCertain } from "../../../orm/entities";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { childEntityFix } from "./child-entity-fix";
import { mayTakeTypeFromRelation } from "./column-facts";

export const columnTypeReflectsObject: Rule = {
  id: "column-type-reflects-object",
  orm: "typeorm",
  summary: "A column has no type, and its property's type reaches the ORM as `Object` or `Array`.",
  page: {
    explanation: `A column has no \`type\`, and its property is typed as \`string | null\`, an array, an interface or another type that
TypeScript records as \`Object\` or \`Array\`. The data source throws at start. Exempt are views, generated UUIDs, and
a column that doubles as a join column, which takes the type of the key that it refers to.

Fix: write a type for the dialect, with \`nullable: true\` if the property allows \`null\`. An array is offered an array
type where the database has one, JSON, or a child entity with its own table. There is no fix for a column with a
transformer.`,
    wrong: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ nullable: true }) nickname!: string | null;
}`,
    right: `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: "varchar", nullable: true }) nickname!: string | null;
}`,
  },
  check(entity, { unit }) {
    if (entity.kind === "view") return [];
    return columnsOf(entity)
      .filter((column) => reflectsNoType(column) && isCertain(column, entity) && !mayBeDocument(entity, unit))
      .filter((column) => !entity.properties.some(({ kind, path }) => kind === "relation" && path === column.path))
      .filter((column) => !mayTakeTypeFromRelation(column, entity, unit))
      .map((column) => finding(column, entity, unit));
  },
};

function reflectsNoType({ typeIsReflected, role, options, member, generation }: ColumnProperty): boolean {
  const useless = member.reflected === "Object" || member.reflected === "Array";
  // The other strategies bring a type of their own.
  const keepsType = generation === undefined || generation === "increment" || generation === "identity";
  return useless && keepsType && typeIsReflected === true && role === "regular" && !options.rest;
}

/** MongoDB has no column types to check. */
function mayBeDocument(entity: Entity, unit: UnitModel): boolean {
  if (unit.info.dialect) return false;
  return entity.members.some(({ decorators }) => decorators.some(({ name }) => name === "ObjectIdColumn"));
}

function mentionsEntity(type: TypeFact | undefined, unit: UnitModel): boolean {
  if (type?.kind === "union") return type.members.some((member) => mentionsEntity(member, unit));
  if (type?.kind === "array") return mentionsEntity(type.element, unit);
  return type?.kind === "class" && unit.entity(type.ref) !== undefined;
}

function finding(column: ColumnProperty, entity: Entity, unit: UnitModel): RuleFinding {
  const { annotation, reflected, nameAt } = column.member;
  const source = annotation ? typeText(column) : "a property with no type annotation";
  // An entity belongs in a relation; packing it into JSON would hide the mistake.
  const choices = mentionsEntity(annotation?.type, unit) ? [] : unit.spelling.columnTypeChoices(column, unit.info);
  return {
    severity: "error",
    message:
      `${label(column)} has no column type, and ${source} reaches TypeORM as \`${String(reflected)}\`. ` +
      "The data source throws when it starts.",
    at: annotation?.at ?? nameAt,
    fixes: [
      ...choices.flatMap((choice) => offer(`Set the column type to ${choice.label}`, choice.changes)),
      ...(choices.length > 0 ? childEntityFix(column, entity, unit) : []),
    ],
  };
}
