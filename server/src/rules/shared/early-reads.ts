/** Emitted types that read a class before it is defined. */
import { posix } from "node:path";
import type { Reference } from "../../model/change";
import { columnsOf, relationsOf, type Declared, type Entity, type RelationProperty } from "../../model/entity";
import { sameRef, type DeclarationRef, type MemberFact } from "../../model/facts";
import type { Fix } from "../../model/finding";
import { contains } from "../../model/span";
import { alternatives } from "../../model/type-facts";
import { isUnknown } from "../../model/unknown";
import { retype } from "../../orm/property-types";
import type { Changes } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import { label, type RuleContext, type RuleFinding } from "../rule";
import { importEachOther } from "./import-cycles";

/** A relation or an embedded. */
type Reader = Declared & { member: MemberFact; declaredIn?: DeclarationRef };
type Fixes = (reader: Reader, read: DeclarationRef) => Fix[];

export function earlyReads(entity: Entity, context: RuleContext, fixes: Fixes): RuleFinding[] {
  const embeddings = new Set(entity.properties.flatMap(({ embeddedIn }) => embeddedIn));
  const objects = columnsOf(entity).filter(({ decorator }) => decorator.name === "Embedded");
  return [
    ...[...relationsOf(entity), ...embeddings, ...objects].flatMap((each) => declaredLater(each, context.unit, fixes)),
    ...relationsOf(entity).flatMap((relation) => inCycle(relation, context, fixes)),
  ];
}

/** Wraps the type as it is written, with any arguments, in one that is emitted as `Object`. */
export function wrapType(member: MemberFact, wrapper: Reference): Changes {
  const written = member.annotation!.text.replace(
    /^\|?\s*((null|undefined)\s*\|\s*)*|(\s*\|\s*(null|undefined))*$/g,
    "",
  );
  return retype(member, { to: [wrapper, `<${written}>`] });
}

/** The class that the member's emitted type names. */
function classRead({ annotation, reflected }: MemberFact): DeclarationRef | undefined {
  const types = alternatives(annotation?.type);
  return types.flatMap((type) => (type.kind === "class" && type.ref.name === reflected ? type.ref : []))[0];
}

function declaredLater(reader: Reader, unit: UnitModel, fixes: Fixes): RuleFinding[] {
  const { member, declaredIn } = reader;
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
      fixes: fixes(reader, read),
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

function inCycle(relation: RelationProperty, context: RuleContext, fixes: Fixes): RuleFinding[] {
  const { unit } = context;
  const { member } = relation;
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
      fixes: fixes(relation, read),
    },
  ];
}
