/** The project's mapped classes that are no entities, and so can be extended or embedded. */
import { posix } from "node:path";
import type { Property } from "../../../model/entity";
import { refKey, type ClassFact, type DeclarationRef } from "../../../model/facts";
import { isTestFile, isWithin } from "../../../model/paths";
import { refOf, type BaseClass, type Choice, type PropertyType } from "../../../model/scaffold";
import { packageName } from "../read/decorators";
import { lineageOf } from "../../lineage";
import { readMapping } from "../read/members";
import { entitiesOf, type ScaffoldContext } from "./context";

export const activeRecord = "active-record";
const activeRecordMembers = ["hasId", "save", "remove", "softRemove", "recover", "reload"];

export interface MappedClass {
  fact: ClassFact;
  properties: Property[];
  /** Mapped or not, inherited ones too. */
  members: string[];
}

export function mappedClass({ source }: ScaffoldContext, ref: DeclarationRef): MappedClass | undefined {
  const fact = source.classFact(ref);
  if (!fact) return undefined;
  const lineage = lineageOf(source, fact, packageName);
  const last = lineage.classes.at(-1)!.base;
  const members = lineage.classes.flatMap((each) => each.members.map(({ name }) => name));
  if (last?.kind === "external" && last.name === "BaseEntity") members.push(...activeRecordMembers);
  return { fact, members, properties: readMapping(source, lineage).properties };
}

export function mappedClasses(context: ScaffoldContext): MappedClass[] {
  const { source, unit, info } = context;
  const nearby = source
    .filesContaining("Column")
    .filter((file) => isWithin(info.root, file) && !isTestFile(posix.relative(info.root, file)))
    .flatMap(source.classesIn);
  const isGeneric = ({ file, name }: DeclarationRef): boolean => source.contains(file, `class ${name}<`);
  const refs = [...entitiesOf(context).flatMap(({ ancestors }) => ancestors), ...nearby];
  return [...new Map(refs.map((ref) => [refKey(ref), ref])).values()]
    .filter((ref) => !unit.entity(ref) && source.isExported(ref) && !isGeneric(ref))
    .flatMap((ref) => mappedClass(context, ref) ?? [])
    .filter(({ properties }) => properties.length > 0);
}

export function hasKey({ properties }: Pick<MappedClass, "properties">): boolean {
  return properties.some((property) => property.kind === "column" && property.primary === true);
}

export function inheritedFrom(base: string | undefined, context: ScaffoldContext): Omit<MappedClass, "fact"> {
  if (base === undefined) return { properties: [], members: [] };
  if (base === activeRecord) return { properties: [], members: activeRecordMembers };
  const found = mappedClass(context, refOf(base));
  if (!found) throw new Error(`The class ${refOf(base).name} is gone.`);
  return found;
}

function choiceOf({ fact, properties }: MappedClass): Choice {
  return { id: refKey(fact.ref), label: fact.name, description: properties.map(({ path }) => path).join(", ") };
}

function extendedKeys(context: ScaffoldContext): Set<string> {
  return new Set(entitiesOf(context).flatMap(({ ancestors }) => ancestors.map(refKey)));
}

export function baseClasses(classes: MappedClass[], context: ScaffoldContext): BaseClass[] {
  const extended = extendedKeys(context);
  return [
    ...classes
      .filter((each) => each.fact.abstract || hasKey(each) || extended.has(refKey(each.fact.ref)))
      .map((each) => ({ ...choiceOf(each), hasKey: hasKey(each) })),
    { id: activeRecord, label: "BaseEntity", description: "TypeORM's Active Record methods", hasKey: false },
  ];
}

export function embeddables(classes: MappedClass[], context: ScaffoldContext): PropertyType[] {
  const extended = extendedKeys(context);
  return classes
    .filter((each) => !each.fact.abstract && !hasKey(each) && !extended.has(refKey(each.fact.ref)))
    .map((each) => ({ ...choiceOf(each), group: "embeddable", takes: [] }));
}
