/** Embeddables beyond their plain columns: those of several kinds, and the indexes of those that are kept as JSON. */
import type { ColumnProperty, Constraint, Embedding, Property } from "../../../model/entity";
import type { ClassFact, MemberFact, ObjectValue } from "../../../model/facts";
import { spanKey } from "../../../model/span";
import { allKnown, ifKnown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, noOptions } from "../../../model/values";
import { lineageOf } from "../../lineage";
import { pathWithin } from "../../placement";
import { packageWord } from "../packages";
import { declaresProperty, optionsOn } from "../read/decorators";
import { embeddablesOf, headsKinds, readEmbedded } from "../read/members";
import type { ColumnsByPath } from "./constraints";
import type { SchemaContext } from "./context";
import { discriminatorAmong, type Discriminator } from "./inheritance";
import { prefixOf } from "./names";

interface Variants {
  kinds: ClassFact[];
  /** The base that names the discriminator, and its own bases. */
  bases: ClassFact[];
}

function embeddableOptions(fact: ClassFact): ObjectValue {
  return optionsOn(fact, "Embeddable") ?? noOptions(fact.at);
}

/** Undefined for an embedded property of one class. */
function variantsOf({ source }: SchemaContext, embedding: Embedding): Variants | undefined {
  const kinds = ifKnown(embeddablesOf(source, embedding, embedding.member));
  if (!kinds || kinds.length < 2) return undefined;
  const { classes } = lineageOf(source, kinds[0]!, packageWord);
  const root = classes.findIndex(headsKinds);
  return { kinds, bases: root < 0 ? [] : classes.slice(root) };
}

/** MikroORM drops the defaults of a property that is embedded as one of several kinds. */
export function isInVariant(context: SchemaContext, { embeddedIn }: Property): boolean {
  return embeddedIn.length > 0 && variantsOf(context, embeddedIn.at(-1)!) !== undefined;
}

/** Whether only some kinds of its embeddable have the property, which then is nullable. */
export function isOfOneKind(context: SchemaContext, { embeddedIn, member }: Property): boolean {
  return embeddedIn.some((embedding, depth) => {
    const variants = variantsOf(context, embedding);
    const inner: MemberFact = embeddedIn[depth + 1]?.member ?? member;
    const isMapped = ({ name, decorators }: MemberFact): boolean =>
      name === inner.name && decorators.some(declaresProperty);
    return (
      variants !== undefined &&
      variants.bases.length > 0 &&
      variants.kinds.some((kind) => !variants.bases.includes(kind) && kind.members.some(isMapped))
    );
  });
}

/** For each embedded property of several kinds, what tells them apart. */
export function embeddedDiscriminators(context: SchemaContext, properties: Property[]): Discriminator[] {
  const chains = properties.flatMap(({ embeddedIn }) => embeddedIn.map((_, depth) => embeddedIn.slice(0, depth + 1)));
  const distinct = new Map(chains.map((chain) => [chain.map(({ member }) => spanKey(member.at)).join(), chain]));
  return [...distinct.values()].flatMap((chain) => {
    const { kinds = [], bases = [] } = variantsOf(context, chain.at(-1)!) ?? {};
    if (!bases[0]) return [];
    const members = kinds.map((kind) => ({ name: kind.name, options: embeddableOptions(kind) }));
    const { property, values } = discriminatorAmong(context, embeddableOptions(bases[0]), members, false);
    const column = mapKnown(allKnown([prefixOf(context, chain), property]), (parts) =>
      context.naming("propertyToColumnName", parts.join("")),
    );
    const unsure = unknown("version 6 may leave the values of the discriminator out", bases[0].nameAt);
    const nullable = chain.map(({ options }) => flagOption(options, "nullable")).find(Boolean);
    return [
      {
        property: mapKnown(property, (name) => pathWithin(chain, name)),
        column,
        values: context.isV7 ? values : unsure,
        nullable,
      },
    ];
  });
}

/** The indexes that an embeddable declares, where it is one JSON column. Its paths are added to `byPath`. */
export function jsonConstraints(
  context: SchemaContext,
  property: ColumnProperty,
  byPath: ColumnsByPath,
  place: Maybe<string>[] = byPath.get(property.path)!,
): Constraint[] {
  const { properties, constraints } = readEmbedded(context.source, property, property, false);
  const nested = properties.flatMap((inner) => {
    const outer = [...place, ...inner.embeddedIn.slice(property.embeddedIn.length + 1).map(({ name }) => name)];
    const key =
      (inner.kind === "column" ? inner.columnName?.value : undefined) ??
      context.naming("propertyToColumnName", inner.name);
    if (constraints.length > 0) byPath.set(inner.path, [mapKnown(allKnown([...outer, key]), (all) => all.join("."))]);
    const isNested = inner.kind === "column" && inner.decorator.name === "Embedded";
    return isNested ? jsonConstraints(context, inner, byPath, [...outer, inner.name]) : [];
  });
  return [...constraints.filter(({ kind, decorator }) => kind !== "check" && !declaresProperty(decorator)), ...nested];
}
