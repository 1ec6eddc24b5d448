/** Gathers the mapping of a class, its bases and its embeddables. The last declaration of a property wins. */
import type { ColumnProperty, ColumnRole, Constraint, Declared, Embedding, Gap, Property } from "../../../model/entity";
import type { ClassFact, MemberFact } from "../../../model/facts";
import { isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, option, placeOf, present, textOf, writtenText } from "../../../model/values";
import type { Source } from "../../../source/source";
import { lineageOf, type Lineage } from "../../lineage";
import { pathWithin, type Placement } from "../../placement";
import { packageWord } from "../packages";
import { listedConstraints, optionConstraints, readConstraint } from "./constraints";
import { cardinalities, declaresProperty, optionsOf, ownDecorators, unreadDecorators } from "./decorators";
import { anyOption, textsIn } from "./options";
import { readRelation, targetOf } from "./relations";

export interface Mapping {
  properties: Property[];
  constraints: Constraint[];
  gaps: Gap[];
}

export const columnNameOptions = ["fieldNames", "fieldName", "name"];

const deepestEmbedding = 8;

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
        declarations.delete(member.name);
        declarations.set(member.name, [{ decorator, options: optionsOf(decorator) }, placement]);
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
      ? listedConstraints({ decorator, options: optionsOf(decorator) }, place)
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

function readEmbedded(source: Source, declared: Declared, placement: Placement, asObject: Maybe<false>): Mapping {
  const { name, member, path, embeddedIn: outer } = placement;
  const { decorator, options } = declared;
  const { value } = targetOf(declared, placement);
  const tooDeep = outer.some((each) => each.decorator === decorator) || outer.length >= deepestEmbedding;
  const cause =
    [asObject, decorator.condition, value].find(isUnknown) ??
    (tooDeep ? unknown("the embedded class holds itself", decorator.at) : undefined);
  const fact = cause || typeof value === "string" || isUnknown(value) ? undefined : source.classFact(value);
  if (fact) return readMapping(source, lineageOf(source, fact, packageWord), [...outer, { name, member, ...declared }]);
  const at = option(options, "entity")?.at ?? decorator.nameAt;
  return {
    properties: [],
    constraints: [],
    gaps: [{ cause: cause ?? unknown("the embeddable is not followed", at), path }],
  };
}
