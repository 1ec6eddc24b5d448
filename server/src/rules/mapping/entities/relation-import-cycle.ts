import { posix } from "node:path";
import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import { sameRef, type DeclarationRef, type DecoratorFact, type MemberFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { contains } from "../../../model/span";
import { isUnknown } from "../../../model/unknown";
import { retype } from "../../../orm/typeorm/adopt/property-types";
import { exportBeside } from "../../../orm/typeorm/spelling/decorators";
import { isAtLeast } from "../../../orm/versions";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule, type RuleContext, type RuleFinding } from "../../rule";
import { importEachOther } from "./import-cycles";

const example = (imports: string, type: string): string =>
  `import { Entity, ManyToOne, PrimaryGeneratedColumn${imports} } from "typeorm";

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;

  @ManyToOne(() => Dog, { nullable: false })
  dog!: ${type};
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}
`;

export const relationImportCycle: Rule = {
  id: "relation-import-cycle",
  summary: "A property's emitted type reads a class before it is defined.",
  orm: "typeorm",
  page: {
    explanation:
      "With `emitDecoratorMetadata`, a decorated property that is typed as a class reads that class while its file " +
      "loads. This throws a `ReferenceError` if the class is declared further down. In ES modules, and with SWC, " +
      "it also throws if the class comes through an import cycle and its file started loading first. That is an " +
      "error when each file reads the other's class, and a warning when one order of loading works.\n\n" +
      "Arrays, promises and, under `strictNullChecks`, unions with `null` read no class. Import cycles in plain " +
      "CommonJS do not throw. A cycle is seen only if relations and base classes make it up.\n\n" +
      "The fix wraps the type in `Relation<>`, which is emitted as `Object`.",
    wrong: example("", "Dog"),
    right: example(", type Relation", "Relation<Dog>"),
  },
  check(entity, context) {
    const embeddings = new Set(entity.properties.flatMap(({ embeddedIn }) => embeddedIn));
    return [
      ...[...relationsOf(entity), ...embeddings].flatMap((each) => declaredLater(each, context.unit)),
      ...relationsOf(entity).flatMap((relation) => inCycle(relation, context)),
    ];
  },
};

/** The class that the member's emitted type names. */
function classRead({ annotation, reflected }: MemberFact): DeclarationRef | undefined {
  const types = annotation?.type.kind === "union" ? annotation.type.members : [annotation?.type];
  return types.flatMap((type) => (type?.kind === "class" && type.ref.name === reflected ? type.ref : []))[0];
}

function fixes(member: MemberFact, decorator: DecoratorFact, read: DeclarationRef, unit: UnitModel): Fix[] {
  if (!isAtLeast(unit.info, 0, 3)) return [];
  const changes = retype(member, { to: [exportBeside(decorator, "Relation"), "<", read, ">"] });
  return offer(`Wrap the type in Relation<>`, changes).map((fix) => ({ ...fix, safe: true }));
}

function declaredLater(
  { member, decorator, declaredIn }: { member: MemberFact; decorator: DecoratorFact; declaredIn?: DeclarationRef },
  unit: UnitModel,
): RuleFinding[] {
  const read = classRead(member);
  if (read?.file !== member.at.file || !unit.loadingOf(read.file).throwsOnEarlyRead) return [];
  const later = unit.classFact(read);
  if (!later || later.broken || later.at.start < member.at.end || isInMixin(member, declaredIn, unit)) return [];
  return [
    {
      severity: "error",
      message: `The emitted type of \`${member.name}\` reads \`${later.name}\`, which is declared further down. Loading the file throws.`,
      at: member.annotation!.at,
      related: [{ at: later.nameAt, message: `\`${later.name}\` is declared here.` }],
      fixes: fixes(member, decorator, read, unit),
    },
  ];
}

/** A mixin's class is made when its function is called, which may be at any time. */
function isInMixin(member: MemberFact, declaredIn: DeclarationRef | undefined, unit: UnitModel): boolean {
  const holder = declaredIn && unit.classFact(declaredIn);
  return declaredIn !== undefined && !(holder && contains(holder.at, member.at));
}

/** Only a class that the decorator names is surely imported as a value. */
function importRead(relation: RelationProperty, unit: UnitModel): DeclarationRef | undefined {
  const { member, declaredIn, target } = relation;
  const read = classRead(member);
  if (!read || read.file === member.at.file || !unit.loadingOf(member.at.file).strictImports) return undefined;
  if (typeof target.value === "string" || isUnknown(target.value) || !sameRef(target.value, read)) return undefined;
  return isInMixin(member, declaredIn, unit) ? undefined : read;
}

function readsFrom(entity: Entity | undefined, file: string, unit: UnitModel): RelationProperty | undefined {
  const own = entity ? relationsOf(entity).filter(({ member }) => member.at.file === entity.ref.file) : [];
  return own.find((relation) => importRead(relation, unit)?.file === file);
}

function inCycle(relation: RelationProperty, context: RuleContext): RuleFinding[] {
  const { unit } = context;
  const { member, decorator } = relation;
  const { file } = member.at;
  const read = importRead(relation, unit);
  if (!read || !importEachOther(file, read.file, context)) return [];
  const back = readsFrom(unit.entity(read), file, unit);
  const when = back ? "whichever file loads first" : `when \`${posix.basename(read.file)}\` starts loading first`;
  return [
    {
      severity: back ? "error" : "warning",
      message: `The emitted type of ${label(relation)} reads \`${read.name}\` through an import cycle. With ${unit.loadingOf(file).strictImports}, loading throws ${when}.`,
      at: member.annotation!.at,
      related: back ? [{ at: back.member.annotation!.at, message: `${label(back)} reads a class of this file.` }] : [],
      fixes: fixes(member, decorator, read, unit),
    },
  ];
}
