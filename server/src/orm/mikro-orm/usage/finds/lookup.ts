/** What a name in a query means to MikroORM. */
import type { Entity, Property } from "../../../../model/entity";
import { ifKnown, isUnknown } from "../../../../model/unknown";
import { textOf } from "../../../../model/values";
import { allEntities, extendsEntity, mainTable } from "../../../entities";
import { lookUpDeclared, propertiesIn, scopeWithin, tableMatesOf, type Found, type Scope } from "../../../lookup";
import type { Mapped, UsageContext } from "../../../usage";
import { headsKinds, mappingWithin } from "../../read/members";
import { anyOption, hasTablePerType } from "../../read/options";
import { contextOf } from "../../unit";

export function lookUp(scope: Scope, name: string): Found {
  const found = lookUpDeclared(scope, name);
  return found.kind === "missing" && mayAdd(scope, name) ? { kind: "unknown" } : found;
}

/** MikroORM adds a discriminator, a flat name for each embedded property, and what subtypes and hooks declare. */
function mayAdd(scope: Scope, name: string): boolean {
  const { entity, unit } = scope.mapped;
  const discriminators = tableMatesOf(scope.mapped).map(({ options }) =>
    textOf(anyOption(options, "discriminator", "discriminatorColumn")),
  );
  const isFlat = ({ embeddedIn, name: last, path }: Property): boolean =>
    embeddedIn.some(({ options }) => options.entries.has("prefix") || options.rest)
      ? name.endsWith(last)
      : embeddedIn.length > 0 && path.replace(/[_.]/g, "~") === name.replaceAll("_", "~");
  return (
    discriminators.some((each) => each === name || isUnknown(each)) ||
    entity.properties.some(isFlat) ||
    (scope.prefix !== "" && isOfSeveralKinds(scope)) ||
    subtypesOf(scope.mapped).some((each) => lookUpDeclared({ ...scope, mapped: each }, name).kind !== "missing") ||
    ["onMetadata", "afterDiscovered", ".addProperty("].some(unit.environment.mentions)
  );
}

function isOfSeveralKinds(scope: Scope): boolean {
  return propertiesIn(scope).some(({ declaredIn }) => {
    const fact = scope.mapped.unit.classFact(declaredIn);
    return fact !== undefined && headsKinds(fact);
  });
}

function basesOf({ entity, unit }: Mapped): Entity[] {
  return entity.ancestors.flatMap((ref) => unit.entity(ref) ?? []);
}

/** Those with a table of their own. */
function subtypesOf(mapped: Mapped): Mapped[] {
  if (![mapped.entity, ...basesOf(mapped)].some(({ options }) => hasTablePerType(options))) return [];
  const subtypes = allEntities(mapped.unit).filter((each) => extendsEntity(each, mapped.entity));
  return subtypes.map((entity) => ({ ...mapped, entity }));
}

/** Where the names below a relation or an embeddable are looked up. Below any other JSON column, all are legal. */
export function scopeBelow(context: UsageContext, scope: Scope, found: Found): Scope | undefined {
  if (found.kind !== "column") return scopeWithin(context, scope, found);
  const { property } = found;
  const { mapped } = scope;
  const mapping =
    property.decorator.name === "Embedded" ? mappingWithin(contextOf(mapped.unit).source, property) : undefined;
  return mapping && { mapped: { ...mapped, entity: { ...mapped.entity, ...mapping } }, prefix: `${property.path}.` };
}

export function namesIn(scope: Scope, keeps: (property: Property) => boolean = () => true): string[] {
  const names = propertiesIn(scope)
    .filter(keeps)
    .map(({ path }) => path.slice(scope.prefix.length).split(".")[0]!);
  return [...new Set(names)];
}

/** Whether a name may be a column of the entity's table. Databases differ in minding case, so it is not minded. */
export function mayBeColumn(context: UsageContext, mapped: Mapped, name: string): boolean {
  // A library's entities are named by the strategy of an application that may be out of sight.
  const isGuessed = mapped.units.some(
    (unit) => unit.definitions().length === 0 && unit.environment.mentions("namingStrategy"),
  );
  const plain = (text: string): string => (isGuessed ? text.replaceAll("_", "") : text).toLowerCase();
  const isIt = (column: string): boolean => plain(column) === plain(name);
  if (isGuessed && mapped.entity.properties.some(({ path }) => isIt(path))) return true;
  const tables = mapped.units.flatMap((unit) =>
    [mapped.entity, ...basesOf(mapped)].map((each) => mainTable(each, unit)),
  );
  return (
    /^(rowid|ctid|xmin|xmax|tableoid)$/i.test(name) ||
    tables.some(
      (table) =>
        !table ||
        table.kind === "view" ||
        Boolean(table.gaps?.length) ||
        table.columns.some((column) => isUnknown(column.name) || isIt(column.name)),
    ) ||
    context.liveColumnsOf(mapped.entity).some(isIt)
  );
}

/** Those of the entity's table, or of one of its properties. */
export function columnNamesOf({ entity, unit }: Mapped, property?: Property): string[] {
  const columns = mainTable(entity, unit)?.columns ?? [];
  return columns
    .filter(({ origin }) => !property || origin?.property?.path === property.path)
    .flatMap(({ name }) => ifKnown(name) ?? []);
}
