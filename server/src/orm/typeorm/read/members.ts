/** Gathers the mapping of a class, its bases and its embeddeds, with TypeORM's rules on which declaration wins. */
import type { ColumnProperty, Constraint, Embedding, Property, RelationProperty } from "../../../model/entity";
import type { ClassFact, DecoratorFact, MemberFact } from "../../../model/facts";
import { unknown } from "../../../model/unknown";
import { asOptions, option, present, primitiveOf, whyUnknown } from "../../../model/values";
import type { Source } from "../../../source/source";
import { readColumn } from "./columns";
import { readConstraint, uniqueOption } from "./constraints";
import {
  cardinalities,
  columnRoles,
  isTypeConstructor,
  ownDecorators,
  packageName,
  unreadDecorators,
} from "./decorators";
import { lineageOf, type Lineage } from "../../lineage";
import { deepestEmbedding, pathWithin, type Mapping, type Placement } from "../../placement";
import { readRelation } from "./relations";

export function readMapping(source: Source, { classes, rest }: Lineage, embeddedIn: Embedding[] = []): Mapping {
  const mapping: Mapping = { properties: [], constraints: [], gaps: [] };
  const embeddings: Embedding[] = [];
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
      const placement = { name: member.name, path, embeddedIn, declaredIn: fact.ref, member, doubt };
      for (const decorator of ownDecorators(member)) {
        if (embeds(decorator)) addEmbedding(embeddings, decorator, member);
        else addDeclaration(mapping, decorator, placement, fact === classes[0] && embeddedIn.length === 0);
      }
    }
    for (const decorator of ownDecorators(fact)) {
      const constraint = readConstraint(decorator, { embeddedIn, doubt: fact.broken });
      if (constraint) mapping.constraints.push(constraint);
    }
  }

  for (const embedding of embeddings) {
    const inner = readEmbedded(source, [...embeddedIn, embedding]);
    mapping.properties.push(...inner.properties);
    mapping.constraints.push(...inner.constraints);
    mapping.gaps.push(...inner.gaps);
  }
  return mapping;
}

/** Any function makes `@Column` an embedded, even `String`, which then embeds nothing. */
function embeds({ name, args: [first] }: DecoratorFact): boolean {
  return name === "Column" && (first?.kind === "function" || first?.kind === "class" || isTypeConstructor(first));
}

/** The base class's declaration wins, unless the heir gives another prefix: then the columns of both exist. */
function addEmbedding(embeddings: Embedding[], decorator: DecoratorFact, member: MemberFact): void {
  const options = asOptions(decorator.args[1], decorator.nameAt);
  const prefix = primitiveOf(option(options, "prefix"));
  const repeats = embeddings.some(
    (other) => other.name === member.name && primitiveOf(option(other.options, "prefix")) === prefix,
  );
  if (!repeats && !isTypeConstructor(decorator.args[0]))
    embeddings.push({ name: member.name, member, decorator, options });
}

function addDeclaration(mapping: Mapping, decorator: DecoratorFact, placement: Placement, isOwn: boolean): void {
  const role = columnRoles.get(decorator.name);
  const cardinality = cardinalities.get(decorator.name);
  let constraint: Constraint | undefined;
  if (role) {
    const column = readColumn(decorator, role, placement);
    addProperty(mapping, column, (first) => (isOwn ? withDefaultOf(first, column) : first));
    constraint = uniqueOption(column);
  } else if (cardinality) {
    const relation = readRelation(decorator, cardinality, placement);
    addProperty(mapping, relation, (first) =>
      first.member === relation.member ? first : withTargetOf(first, relation),
    );
  } else {
    constraint = readConstraint(decorator, { property: placement.name, ...placement });
  }
  if (constraint) mapping.constraints.push(constraint);
}

/** The first declaration wins, which is the base class's. A later one can only `amend` it. */
function addProperty<P extends Property>({ properties }: Mapping, property: P, amend: (first: P) => P): void {
  const index = properties.findIndex(({ kind, name }) => kind === property.kind && name === property.name);
  if (index < 0) properties.push(property);
  else properties[index] = amend(properties[index] as P);
}

function withDefaultOf(first: ColumnProperty, override: ColumnProperty): ColumnProperty {
  const value = present(option(override.options, "default"));
  if (!value || first.member === override.member || (value.kind === "literal" && !value.value)) return first;
  return { ...first, options: { ...first.options, entries: new Map(first.options.entries).set("default", value) } };
}

function withTargetOf(first: RelationProperty, override: RelationProperty): RelationProperty {
  return { ...first, target: override.target };
}

function readEmbedded(source: Source, embeddedIn: Embedding[]): Mapping {
  const { decorator } = embeddedIn.at(-1)!;
  const [given] = decorator.args;
  const type = given?.kind === "function" ? given.returns : given!;
  const repeats = embeddedIn.slice(0, -1).some((outer) => outer.decorator === decorator);
  const tooDeep = repeats || embeddedIn.length > deepestEmbedding;
  const fact: ClassFact | undefined = type.kind === "class" && !tooDeep ? source.classFact(type.ref) : undefined;
  if (fact && !decorator.condition) return readMapping(source, lineageOf(source, fact, packageName), embeddedIn);
  const cause = tooDeep
    ? unknown("the embedded class holds itself", decorator.at)
    : (decorator.condition ?? whyUnknown(type));
  return { properties: [], constraints: [], gaps: [{ cause, path: embeddedIn.map(({ name }) => name).join(".") }] };
}
