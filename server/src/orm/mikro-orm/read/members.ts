/** Gathers the mapping of a class, its bases and its embeddables. The last declaration of a property wins. */
import type { ColumnProperty, ColumnRole, Declared, Embedding } from "../../../model/entity";
import type { ClassFact, MemberFact } from "../../../model/facts";
import { allKnown, ifKnown, isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, noOptions, placeOf, present, textOf, writtenText } from "../../../model/values";
import type { Source } from "../../../source/source";
import { lineageOf, type Lineage } from "../../lineage";
import { deepestEmbedding, pathWithin, type Mapping, type Placement } from "../../placement";
import { packageWord } from "../packages";
import { listedConstraints, optionConstraints, readConstraint } from "./constraints";
import {
  cardinalities,
  declaredBy,
  declaresProperty,
  optionsOn,
  ownDecorators,
  propertyOptionsOf,
  unreadDecorators,
} from "./decorators";
import { anyOption, sharesTable, textsIn } from "./options";
import { alternativesOf, readRelation, targetOf } from "./relations";

export const columnNameOptions = ["fieldNames", "fieldName", "name"];

export function readMapping(source: Source, { classes, rest }: Lineage, embeddedIn: Embedding[] = []): Mapping {
  const mapping: Mapping = { properties: [], constraints: [], gaps: [] };
  const declarations = new Map<string, [Declared, Placement]>();
  const wholePath = embeddedIn.length > 0 ? embeddedIn.map(({ name }) => name).join(".") : undefined;
  if (rest) mapping.gaps.push({ cause: rest, path: wholePath });

  for (const fact of classes.toReversed()) {
    const causes = [...unreadDecorators(source, fact), ...(fact.broken ? [fact.broken] : [])];
    mapping.gaps.push(...causes.map((cause) => ({ cause, path: wholePath })));
    for (const member of fact.members) {
      const path = pathWithin(embeddedIn, member.name);
      const unread = unreadDecorators(source, member);
      mapping.gaps.push(...unread.map((cause) => ({ cause, path })));
      const doubt = unread[0] ?? fact.broken;
      const decorators = ownDecorators(member);
      const decorator = decorators.findLast(declaresProperty);
      if (decorator) {
        const placement = { name: member.name, path, embeddedIn, declaredIn: fact.ref, member, doubt };
        declarations.set(member.name, [{ decorator, options: propertyOptionsOf(source, decorator) }, placement]);
      }
      const place = { property: member.name, embeddedIn, doubt };
      mapping.constraints.push(...decorators.flatMap((each) => readConstraint(each, place) ?? []));
    }
    addClassConstraints(mapping, fact, embeddedIn);
  }
  for (const [declared, placement] of declarations.values()) addProperty(source, mapping, declared, placement);
  return mapping;
}

function addClassConstraints({ constraints, gaps }: Mapping, fact: ClassFact, embeddedIn: Embedding[]): void {
  const place = { embeddedIn, doubt: fact.broken };
  for (const decorator of ownDecorators(fact)) {
    const found = /^(Entity|Embeddable)$/.test(decorator.name)
      ? listedConstraints(declaredBy(decorator), place)
      : [readConstraint(decorator, place)];
    for (const each of found) {
      if (isUnknown(each)) gaps.push({ cause: each });
      else if (each) constraints.push(each);
    }
  }
}

function addProperty(source: Source, mapping: Mapping, declared: Declared, placement: Placement): void {
  const { decorator, options } = declared;
  const asObject = decorator.name === "Embedded" ? flagOption(options, "object") || flagOption(options, "array") : true;
  if (asObject !== true) {
    const inner = readEmbedded(source, declared, placement, asObject);
    mapping.properties.push(...inner.properties);
    mapping.constraints.push(...inner.constraints);
    mapping.gaps.push(...inner.gaps);
    return;
  }
  const cardinality = cardinalities.get(decorator.name);
  const property = cardinality ? readRelation(declared, cardinality, placement) : readColumn(declared, placement);
  mapping.properties.push(property);
  mapping.constraints.push(...optionConstraints(property));
}

/** An embeddable that is kept as an object is one JSON column. */
function readColumn(declared: Declared, placement: Placement): ColumnProperty {
  const { decorator, options } = declared;
  const type = anyOption(options, "columnTypes", "columnType", "type");
  const typeName = type?.kind === "external" ? type.name : textOf(type?.kind === "array" ? type.items[0] : type);
  const names = textsIn(declared, ...columnNameOptions);
  const stored = isStored(declared, placement);
  return {
    kind: "column",
    ...placement,
    ...declared,
    doubt: placement.doubt ?? (isUnknown(stored) ? stored : undefined),
    role: stored === false ? "virtual" : roleOf(declared),
    primary: decorator.name === "PrimaryKey" || flagOption(options, "primary"),
    generation: mapKnown(flagOption(options, "autoincrement"), (counts) => (counts ? "increment" : undefined)),
    columnName: isUnknown(names) ? writtenText(names, decorator) : names?.[0],
    columnType: type && typeName !== undefined ? { value: typeName, at: placeOf(type, decorator) } : undefined,
    typeIsReflected: isUnknown(type) ? type : !type && decorator.name !== "Embedded",
  };
}

function roleOf({ options }: Declared): ColumnRole {
  return flagOption(options, "version") === true ? "version" : "regular";
}

/** Whether the property has a place in the table, given that its kind may. */
export function isStored(
  { decorator, options }: Declared,
  { member, embeddedIn }: { member: MemberFact; embeddedIn: Embedding[] },
): Maybe<boolean> {
  if (member.kind === "method" || decorator.name === "SerializedPrimaryKey") return false;
  if (options.entries.has("through")) return false;
  const said = [options, ...embeddedIn.toReversed().map((outer) => outer.options)].find((each) =>
    present(each.entries.get("persist")),
  );
  if (said !== options && present(options.entries.get("formula"))) return false;
  return flagOption(said ?? options, "persist", true);
}

/** What an embeddable maps. Of several, the first to declare a property counts. */
export function readEmbedded(
  source: Source,
  declared: Declared,
  placement: Placement,
  asObject: Maybe<false>,
): Mapping {
  const { name, member, path, embeddedIn: outer } = placement;
  const { decorator } = declared;
  const tooDeep = outer.some((each) => each.decorator === decorator) || outer.length >= deepestEmbedding;
  const facts =
    [asObject, decorator.condition].find(isUnknown) ??
    (tooDeep ? unknown("the embedded class holds itself", decorator.at) : embeddablesOf(source, declared, member));
  if (isUnknown(facts)) return { properties: [], constraints: [], gaps: [{ cause: facts, path }] };
  const embeddedIn = [...outer, { name, member, ...declared }];
  const lineages = facts.map((fact) => lineageOf(source, fact, packageWord));
  const mappings = lineages.map((lineage) => readMapping(source, lineage, embeddedIn));
  if (mappings.length === 1) {
    // MikroORM adds a discriminator to such a class, and to the root of the tree all that its heirs map.
    if (lineages[0]!.classes.some(headsKinds))
      mappings[0]!.gaps.push({ cause: unknown("the embeddable is one of several kinds", decorator.nameAt), path });
    return mappings[0]!;
  }
  const properties = mappings.flatMap((mapping) => mapping.properties);
  const firsts = properties.filter((each) => properties.find((other) => other.path === each.path) === each);
  const constraints = mappings.flatMap((mapping) => mapping.constraints);
  return {
    properties: firsts,
    constraints: constraints.filter(
      ({ decorator: own }, index) =>
        constraints.findIndex((other) => other.decorator === own) === index || declaresProperty(own),
    ),
    gaps: mappings.flatMap(({ gaps }) => gaps),
  };
}

/** One that is given by its name is looked for in the property's type, then in the file. */
export function embeddablesOf(source: Source, declared: Declared, member: MemberFact): Maybe<ClassFact[]> {
  const { file } = declared.decorator.at;
  const typed = targetOf({ ...declared, options: noOptions(member.at) }, { member }).value;
  const named = (name: string): ClassFact | undefined =>
    [
      ...(typeof typed === "object" && !isUnknown(typed) ? [typed] : []),
      ...source.classesIn(file),
      ...source.constantsIn(file),
    ]
      .map((ref) => source.classFact(ref))
      .find((fact) => fact?.name === name);
  const facts = (alternativesOf(declared) ?? [targetOf(declared, { member })]).flatMap(
    ({ value, at }): Maybe<ClassFact>[] => {
      if (isUnknown(value)) return [value];
      const found = typeof value === "string" ? value.split(/ ?\| ?/).map(named) : [source.classFact(value)];
      return found.map((fact) => fact ?? unknown("the embeddable is not followed", at));
    },
  );
  return allKnown(facts);
}

/** Whether it is the base of embeddables of several kinds. */
export function headsKinds(fact: ClassFact): boolean {
  const options = optionsOn(fact, "Embeddable");
  return options !== undefined && sharesTable(options);
}

/** What an embeddable that is kept as an object maps within its column. Undefined unless its one class is in sight. */
export function mappingWithin(source: Source, property: ColumnProperty): Mapping | undefined {
  const { name, member, decorator, options, embeddedIn } = property;
  const target = ifKnown(targetOf(property, property).value);
  const fact = typeof target === "object" ? source.classFact(target) : undefined;
  const within = [...embeddedIn, { name, member, decorator, options }];
  return fact && readMapping(source, lineageOf(source, fact, packageWord), within);
}
