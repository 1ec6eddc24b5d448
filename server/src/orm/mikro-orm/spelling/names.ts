/** Writing a name so that the database sees the one that is wanted. MikroORM's strategies leave a written one alone. */
import type { Entity, JoinColumn, Property, RelationProperty } from "../../../model/entity";
import type { Origin } from "../../../model/schema";
import { allKnown, ifKnown, isUnknown, type Maybe } from "../../../model/unknown";
import { list, type Options } from "../../options";
import type { Changes, LinkColumnNames, Renaming } from "../../spelling";
import { columnNameOptions } from "../read/members";
import { joinColumnOptions } from "../read/relations";
import type { SchemaContext } from "../schema/context";
import { joinOf } from "../schema/joins";
import { prefixOf } from "../schema/names";
import { setOptions } from "./options";

type Join = NonNullable<Origin["join"]>;

/** A written name may hold its schema. */
function inSameSchema(written: Maybe<string> | undefined, name: string): string {
  return (/^[^.]+\./.exec(ifKnown(written) ?? "")?.[0] ?? "") + name;
}

export function renameTable(entity: Entity, { to }: Renaming): Changes {
  const key =
    entity.options.entries.has("collection") && !entity.options.entries.has("tableName") ? "collection" : "tableName";
  return setOptions(entity, { [key]: inSameSchema(entity.tableName?.value, to) });
}

export function renameLinkTable(relation: RelationProperty, { to }: Renaming, columns: LinkColumnNames): Changes {
  const pivotTable = inSameSchema(relation.linkTable?.name?.value, to);
  return relation.linkTable && setOptions(relation, { pivotTable, ...linkColumnOptions(relation, columns) });
}

export function nameLinkColumns(relation: RelationProperty, columns: LinkColumnNames): Changes {
  return relation.linkTable && setOptions(relation, linkColumnOptions(relation, columns));
}

function linkColumnOptions(relation: RelationProperty, { owner, inverse }: LinkColumnNames): Options {
  return {
    ...(owner !== undefined && namesUnder(relation, ["joinColumns", "joinColumn"], "joinColumn", [owner])),
    ...(inverse !== undefined &&
      namesUnder(relation, ["inverseJoinColumns", "inverseJoinColumn"], "inverseJoinColumn", [inverse])),
  };
}

/** Under each of the spellings that the property uses, or else under the usual one. Those in the plural take a list. */
function namesUnder({ options }: Property, spellings: string[], usual: string, names: string[]): Options {
  const used = spellings.filter((key) => options.entries.has(key));
  const keys = used.length > 0 ? used : [names.length > 1 ? `${usual}s` : usual];
  return Object.fromEntries(keys.map((key) => [key, key.endsWith("s") ? list(names) : names[0]]));
}

export function renameColumn(
  context: SchemaContext,
  property: Property,
  join: Origin["join"],
  renaming: Renaming,
): Changes {
  const { to, sameName } = renaming;
  if (property.kind === "relation" && property.linkTable) return join && renameLinkColumn(property, join, to);
  const prefix = ifKnown(prefixOf(context, property.embeddedIn));
  if (prefix === undefined || to.length <= prefix.length || !sameName(to.slice(0, prefix.length), prefix))
    return undefined;
  const name = to.slice(prefix.length);
  if (property.kind === "column")
    return setOptions(property, namesUnder(property, columnNameOptions, "fieldName", [name]));

  const found = ifKnown(joinOf(context, property));
  const names = found && ifKnown(allKnown(found.columns.map((column) => column.name)));
  if (!join || !names || (names.length > 1 && prefix !== "")) return undefined;
  return setOptions(property, namesUnder(property, joinColumnOptions, "fieldName", names.with(join.index, name)));
}

function renameLinkColumn(relation: RelationProperty, { side, index, count }: Join, name: string): Changes {
  const key = side === "owner" ? "joinColumn" : "inverseJoinColumn";
  const written = side === "owner" ? relation.linkTable!.ownerColumns : relation.linkTable!.inverseColumns;
  const names = count === 1 ? [name] : writtenNames(written)?.with(index, name);
  return names && setOptions(relation, namesUnder(relation, [`${key}s`, key], key, names));
}

function writtenNames(columns: Maybe<JoinColumn[] | undefined>): string[] | undefined {
  return !columns || isUnknown(columns) ? undefined : ifKnown(allKnown(columns.map(({ name }) => name!.value)));
}
