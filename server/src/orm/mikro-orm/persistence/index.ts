import type { Entity } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { allEntities, extendsEntity, mainTable, withChildren } from "../../entities";
import type { Discriminator, Persistence, Storage, StoredColumn } from "../../persistence";
import { hasTablePerType } from "../read/options";
import { isPrimary } from "../schema/columns";
import type { UnitContext } from "../schema/context";
import { discriminatorColumnIn, discriminatorOf, parentTypeOf } from "../schema/inheritance";
import { associationsOf } from "./associations";
import { storedColumns } from "./columns";
import { valuesOf, variantsWith } from "./variants";

export function createPersistence(context: () => UnitContext): Persistence {
  return {
    storageOf: (entity) => storageOf(context(), entity),
    associationsOf: (entity) => associationsOf(context(), entity),
  };
}

/** Those in the entity's own table, the key first. */
function columnsOf(context: UnitContext, entity: Entity): StoredColumn[] {
  const table = mainTable(entity, context.unit);
  const inherited = new Set(parentTypeOf(context, entity)?.properties.map(({ path }) => path));
  const keys = entity.properties.filter((property) => isPrimary(property) === true);
  const others = entity.properties.filter((property) => !keys.includes(property) && !inherited.has(property.path));
  return table ? [...keys, ...others].flatMap((property) => storedColumns(context, table, property)) : [];
}

function storageOf(context: UnitContext, entity: Entity): Storage {
  const family = withChildren(entity, context);
  const own = new Map(family.map((member) => [member, columnsOf(context, member)]));
  const columns = new Map<string, StoredColumn>();
  for (const column of [...own.values()].flat()) {
    const has = (member: Entity): boolean => own.get(member)!.some(({ name }) => name === column.name);
    if (!columns.has(column.name))
      columns.set(column.name, { variants: variantsWith(context, family, has), ...column });
  }
  const told = discriminator(context, entity, family);
  if (told && !columns.has(told.column)) columns.set(told.column, addedColumn(told.column));
  const names = mainTable(entity, context.unit)?.columns.flatMap(({ name }) => ifKnown(name) ?? []) ?? [];
  return {
    description: context.source.docOf(entity),
    columns: [...columns.values()],
    foreign: names.filter((name) => !columns.has(name)),
    discriminator: told,
    // More digits than a `Date` holds would fail every `concurrencyCheck` of the row.
    now: context.platform.now(3, context.isV7),
    stampsItself: true,
    refusals: refusalsOf(context, entity),
  };
}

function addedColumn(name: string): StoredColumn {
  return { name, path: [name], role: "regular", nullable: false, inserted: true, updated: false, selected: true };
}

function discriminator(context: UnitContext, entity: Entity, family: Entity[]): Discriminator | undefined {
  const root = context.rootOf(entity);
  const found = discriminatorOf(context, root);
  if (!found) return undefined;
  const column = ifKnown(discriminatorColumnIn(context, mainTable(entity, context.unit), found));
  const variants = family.flatMap((member) => valuesOf(context, member).map((value) => ({ value, name: member.name })));
  if (column === undefined) throw new Error(`The column that tells the rows of ${root.name} apart is not known.`);
  if (variants.length === 0) throw new Error(`No row can be a ${entity.name}: it has no discriminator value.`);
  return { column, variants, filters: entity.kind === "child" };
}

/** With a table for each type, an entity is a row in several, and one statement reaches only one of them. */
function refusalsOf(context: UnitContext, entity: Entity): Storage["refusals"] {
  const parent = parentTypeOf(context, entity);
  if (!parent && !hasTablePerType(entity.options)) return undefined;
  const relatives = allEntities(context.unit).filter(
    (other) => extendsEntity(other, entity) || extendsEntity(entity, other),
  );
  const keeper = relatives.find((other) =>
    columnsOf(context, other).some(({ role }) => role === "version" || role === "update-date"),
  );
  const split = `MikroORM spreads ${entity.name} over a table for each type, which one statement cannot keep in step.`;
  return {
    create: parent || flagOption(entity.options, "abstract") !== false ? split : undefined,
    update: keeper && `A change must also reach the version or update time in the table of ${keeper.name}.`,
    delete: parent || relatives.length > 0 ? split : undefined,
  };
}
