import type { Expression } from "../../../model/change";
import { columnsOf, type Entity } from "../../../model/entity";
import { refKey, sameRef, type DeclarationRef, type DecoratorFact } from "../../../model/facts";
import { asOptions, option, placeOf, present, textOption } from "../../../model/values";
import { arrange } from "../../../orm/typeorm/adopt/options";
import { ownClassDecorator } from "../../../orm/typeorm/schema/declared-columns";
import { addDecorator, object } from "../../../orm/options";
import { decoratorBeside, setArgument } from "../../../orm/typeorm/spelling/decorators";
import type { UnitModel } from "../../../orm/unit-model";
import { withChildren } from "../../../orm/entities";
import { offer, type Rule, type RuleContext, type RuleFinding } from "../../rule";
import { rewrite } from "../../shared/rewrite";

const example = (options: string): string =>
  `import { ChildEntity, Entity, PrimaryGeneratedColumn, TableInheritance } from "typeorm";

@Entity()
@TableInheritance(${options})
export class Pet {
  @PrimaryGeneratedColumn() id!: number;
}

@ChildEntity()
export class Dog extends Pet {}
`;

const throws = "The data source throws when it starts.";

export const discriminatorInvalid: Rule = {
  id: "discriminator-invalid",
  summary: "Single-table inheritance has no usable discriminator column, or repeats a value.",
  orm: "typeorm",
  page: {
    explanation:
      "Entities that share a table are told apart by a discriminator column. The data source throws when it starts " +
      "if a `@ChildEntity` has no base with `@TableInheritance`, if that names no column, if the column is neither " +
      "a property nor given a type, or if two of the entities have one value. An entity's value is its class name, " +
      "unless `@ChildEntity` gives another.\n\n" +
      "The fixes add the column, or go back to the class name as the value.",
    wrong: example(""),
    right: example('{ column: { type: "varchar", name: "type" } }'),
  },
  check(entity, context) {
    const { unit } = context;
    if (entity.decorator.condition) return [];
    const inheritance = entity.kind === "table" ? ownClassDecorator(entity, "TableInheritance") : undefined;
    if (inheritance) return inheritance.condition ? [] : columnFindings(entity, inheritance, unit);
    if (entity.kind !== "child") return [];
    return unit.rootOf(entity) === entity ? orphanFindings(entity, unit) : valueFindings(entity, context);
  },
};

function columnOptions(name: string): Expression {
  return object({ column: object({ type: "varchar", name }) });
}

/** A property that happens to be called `type` must not become the discriminator. */
function freeName(family: Entity[]): string {
  const isTaken = family.some(({ members }) => members.some(({ name }) => name === "type"));
  return isTaken ? "discriminator" : "type";
}

function columnFindings(root: Entity, decorator: DecoratorFact, unit: UnitModel): RuleFinding[] {
  const given = present(option(asOptions(decorator.args[0], decorator.nameAt), "column"));
  if (!given) {
    const message = `\`${root.name}\` shares its table with child entities, but names no discriminator column. ${throws}`;
    const fixes = offer(
      "Add a discriminator column",
      setArgument(decorator, [0], columnOptions(freeName(withChildren(root, unit)))),
    );
    return [{ severity: "error", message, at: decorator.nameAt, fixes }];
  }
  if (given.kind !== "literal" && (given.kind !== "object" || present(option(given, "type")))) return [];
  const name = given.kind === "literal" ? given.value : (textOption(given, "name") ?? "type");
  const mayDeclare = (entity: Entity): boolean =>
    entity.gaps.length > 0 || columnsOf(entity).some(({ path }) => path === name);
  if (typeof name !== "string" || mayDeclare(root) || withChildren(root, unit).some(mayDeclare)) return [];
  const at = placeOf(given, decorator);
  const changes =
    given.kind === "literal"
      ? rewrite(decorator, { at }, object({ type: "varchar", name }))
      : setArgument(decorator, [0, "column"], object({ type: "varchar" }));
  return [
    {
      severity: "error",
      message: `The discriminator \`${name}\` is no column property of \`${root.name}\`, and has no type. ${throws}`,
      at,
      fixes: offer("Make it a varchar column", changes),
    },
  ];
}

/** Reported on the base where there is one, since all its children have this one cause. */
function orphanFindings(child: Entity, unit: UnitModel): RuleFinding[] {
  if (child.gaps.length > 0 || !unit.classFact(child.ref)) return [];
  if (child.classDecorators.some(({ name }) => name === "TableInheritance")) return [];
  const base = child.ancestors.map(unit.entity).findLast((each) => each?.kind === "table");
  if (!base) {
    const message = `\`${child.name}\` is a child entity, but extends no entity with \`@TableInheritance\`. ${throws}`;
    return [{ severity: "error", message, at: child.decorator.nameAt, fixes: [] }];
  }
  const inheritance = decoratorBeside(base.decorator, "TableInheritance", columnOptions(freeName([base, child])));
  return [
    {
      severity: "error",
      message: `\`${base.name}\` has child entities, but no \`@TableInheritance\`. ${throws}`,
      at: base.nameAt,
      related: [{ at: child.nameAt, message: `\`${child.name}\` is a child entity.` }],
      fixes: offer("Add @TableInheritance with a discriminator column", addDecorator(base, inheritance)),
    },
  ];
}

interface Claim {
  key: string;
  ref: DeclarationRef;
  written: boolean;
}

function keyOf(root: Entity, value: unknown): string {
  return `${refKey(root.ref)}\0${typeof value}\0${String(value)}`;
}

function claimsOf(entity: Entity, { unit }: RuleContext): Claim[] {
  const isRoot = entity.kind === "table" && ownClassDecorator(entity, "TableInheritance");
  if ((entity.kind !== "child" && !isRoot) || entity.decorator.condition) return [];
  const given = isRoot ? undefined : entity.decorator.args[0];
  if (given && given.kind !== "literal") return [];
  const written = given?.value !== undefined;
  return [{ key: keyOf(unit.rootOf(entity), written ? given.value : entity.name), ref: entity.ref, written }];
}

/** Those that go by their class name come first, since they have the better right to it. */
function claimsByValue({ survey }: RuleContext): Map<string, DeclarationRef[]> {
  const found = new Map<string, DeclarationRef[]>();
  for (const { key, ref } of survey(claimsOf).toSorted((a, b) => Number(a.written) - Number(b.written)))
    found.set(key, [...(found.get(key) ?? []), ref]);
  return found;
}

function valueFindings(child: Entity, context: RuleContext): RuleFinding[] {
  const { unit, sharedEntry } = context;
  const [claim] = claimsOf(child, context);
  const [firstRef] = (claim && sharedEntry(claimsByValue, claim.key)) ?? [];
  const first = firstRef && !sameRef(firstRef, child.ref) ? unit.entity(firstRef) : undefined;
  if (!first) return [];
  const { decorator } = child;
  const isNameFree = !sharedEntry(claimsByValue, keyOf(unit.rootOf(child), child.name));
  return [
    {
      severity: "error",
      message: `\`${child.name}\` has the same discriminator value as \`${first.name}\`. ${throws}`,
      at: decorator.args[0] ? placeOf(decorator.args[0], decorator) : child.nameAt,
      related: [{ at: first.nameAt, message: `\`${first.name}\` has that value too.` }],
      fixes: isNameFree ? offer("Use the class name as the value", arrange(decorator, [])) : [],
    },
  ];
}
