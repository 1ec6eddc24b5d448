/** The project's mapped classes that are no entities, and so can be extended or embedded. */
import { posix } from "node:path";
import type { Property } from "../../model/entity";
import { refKey, type ClassFact, type DeclarationRef } from "../../model/facts";
import { isTestFile, isWithin } from "../../model/paths";
import { refOf, type BaseClass, type Choice } from "../../model/scaffold";
import { allEntities } from "../entities";
import { lineageOf, type Lineage } from "../lineage";
import type { Scaffolding } from "./context";

/** The id of the ORM's own `BaseEntity` among the base classes. */
export const ormBase = "active-record";

export interface ClassContext extends Scaffolding {
  classes: {
    /** What the names of the ORM's packages hold. */
    ormName: string;
    /** The methods of its `BaseEntity`. */
    baseMembers: string[];
    propertiesOf(lineage: Lineage): Property[];
  };
}

export interface MappedClass {
  fact: ClassFact;
  properties: Property[];
  /** Mapped or not, inherited ones too. */
  members: string[];
}

export function mappedClass({ source, classes }: ClassContext, ref: DeclarationRef): MappedClass | undefined {
  const fact = source.classFact(ref);
  if (!fact) return undefined;
  const lineage = lineageOf(source, fact, classes.ormName);
  const last = lineage.classes.at(-1)!.base;
  const members = lineage.classes.flatMap((each) => each.members.map(({ name }) => name));
  if (last?.kind === "external" && last.name === "BaseEntity") members.push(...classes.baseMembers);
  return { fact, members, properties: classes.propertiesOf(lineage) };
}

/** The bases of entities, and what is declared in the files that have one of the words. */
export function mappedClasses(
  context: ClassContext,
  words: string[],
  declaredIn: (file: string) => DeclarationRef[],
): MappedClass[] {
  const { source, unit, info } = context;
  const nearby = [...new Set(words.flatMap((word) => source.filesContaining(word)))]
    .filter((file) => isWithin(info.root, file) && !isTestFile(posix.relative(info.root, file)))
    .flatMap((file) => declaredIn(file));
  const isGeneric = ({ file, name }: DeclarationRef): boolean => source.contains(file, `class ${name}<`);
  const refs = [...allEntities(unit).flatMap(({ ancestors }) => ancestors), ...nearby];
  return [...new Map(refs.map((ref) => [refKey(ref), ref])).values()]
    .filter((ref) => !unit.entity(ref) && source.isExported(ref) && !isGeneric(ref))
    .flatMap((ref) => mappedClass(context, ref) ?? [])
    .filter(({ properties }) => properties.length > 0);
}

export function hasKey({ properties }: Pick<MappedClass, "properties">): boolean {
  return properties.some((property) => property.kind === "column" && property.primary === true);
}

export function inheritedFrom(base: string | undefined, context: ClassContext): Omit<MappedClass, "fact"> {
  if (base === undefined) return { properties: [], members: [] };
  if (base === ormBase) return { properties: [], members: context.classes.baseMembers };
  const found = mappedClass(context, refOf(base));
  if (!found) throw new Error(`The class ${refOf(base).name} is gone.`);
  return found;
}

export function choiceOf({ fact, properties }: MappedClass): Choice {
  return { id: refKey(fact.ref), label: fact.name, description: properties.map(({ path }) => path).join(", ") };
}

export function extendedKeys(context: ClassContext): Set<string> {
  return new Set(allEntities(context.unit).flatMap(({ ancestors }) => ancestors.map(refKey)));
}

export function baseClasses(classes: MappedClass[], context: ClassContext): BaseClass[] {
  const extended = extendedKeys(context);
  return classes
    .filter((each) => each.fact.abstract || hasKey(each) || extended.has(refKey(each.fact.ref)))
    .map((each) => ({ ...choiceOf(each), hasKey: hasKey(each) }));
}
