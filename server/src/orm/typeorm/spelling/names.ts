/** Writing a name so that, after prefixes and the naming strategy, the database sees the one that is wanted. */
import type { Expression, Step } from "../../../model/change";
import type {
  ColumnProperty,
  Entity,
  JoinColumn,
  LinkTable,
  Property,
  RelationProperty,
  Written,
} from "../../../model/entity";
import type { ArrayValue, DecoratorFact } from "../../../model/facts";
import type { Origin } from "../../../model/schema";
import { ifKnown, isUnknown } from "../../../model/unknown";
import type { Changes, LinkColumnNames, Renaming } from "../../spelling";
import { addDecorator, isInside, object } from "../../options";
import { decoratorBeside, setArgument, setOptions } from "./decorators";

type Join = NonNullable<Origin["join"]>;

/** What was put in front of `base` to give `implied`. Undefined if a strategy did more than change case and `_`. */
function prefixOf(implied: string, base: string | undefined): string | undefined {
  if (base === undefined) return undefined;
  if (implied.endsWith(base)) return implied.slice(0, implied.length - base.length);
  const letters = [...base.replaceAll("_", "")].map((letter) => `\\u{${letter.codePointAt(0)!.toString(16)}}`);
  const match = new RegExp(`${letters.join("_*")}$`, "iu").exec(implied);
  return match ? implied.slice(0, match.index) : undefined;
}

function withoutPrefix({ to, sameName }: Renaming, prefix: string | undefined): string | undefined {
  if (prefix === undefined || to.length <= prefix.length) return undefined;
  return sameName(to.slice(0, prefix.length), prefix) ? to.slice(prefix.length) : undefined;
}

function baseName(written: Written<string> | undefined, implicit: string): string | undefined {
  return written ? ifKnown(written.value) : implicit;
}

export function renameTable(entity: Entity, renaming: Renaming): Changes {
  const name = withoutPrefix(renaming, prefixOf(renaming.from, baseName(entity.tableName, entity.name)));
  return name === undefined ? undefined : setTableName(entity, name);
}

/** As it is written, before any prefix. */
export function setTableName(entity: Entity, name: string): Changes {
  return entity.decorator.args[0]?.kind === "object"
    ? setOptions(entity, { name })
    : setArgument(entity.decorator, [0], name);
}

export function renameLinkTable(
  owner: Entity,
  ownerTable: string,
  { linkTable }: RelationProperty,
  renaming: Renaming,
  columns: LinkColumnNames,
): Changes {
  const name = withoutPrefix(renaming, prefixOf(ownerTable, baseName(owner.tableName, owner.name)));
  if (!linkTable || name === undefined) return undefined;
  return setOptions(linkTable, { name, ...linkColumnOptions(linkTable, columns) });
}

export function nameLinkColumns({ linkTable }: RelationProperty, columns: LinkColumnNames): Changes {
  const entries = linkTable && linkColumnOptions(linkTable, columns);
  return entries && setOptions(linkTable, entries);
}

function linkColumnOptions(
  linkTable: LinkTable,
  { owner, inverse }: LinkColumnNames,
): Record<string, Expression> | undefined {
  if (linkTable.ownerColumns || linkTable.inverseColumns) return undefined;
  return {
    ...(owner !== undefined && { joinColumn: object({ name: owner }) }),
    ...(inverse !== undefined && { inverseJoinColumn: object({ name: inverse }) }),
  };
}

function nameWithin(property: Property, base: string | undefined, renaming: Renaming): string | undefined {
  const { from, to, sameName } = renaming;
  if (property.embeddedIn.length === 0) return to;
  const prefix = prefixOf(from, base);
  const name = withoutPrefix(renaming, prefix);
  if (name === undefined || !prefix || prefix.endsWith("_")) return name;
  // After an embedded's prefix the default strategy title-cases a name, so no other spelling can be reached.
  const reached = prefix + name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
  return sameName(reached, to) ? name.toLowerCase() : undefined;
}

function renameScalar(column: ColumnProperty, renaming: Renaming): Changes {
  const name = nameWithin(column, baseName(column.columnName, column.name), renaming);
  return name === undefined || column.role === "tree-level" ? undefined : setOptions(column, { name });
}

/** The entry that names this join column. Entries are matched by what they refer to, not by position. */
function entryIndex(declared: JoinColumn[], join: Join): number {
  const index = declared.findIndex(({ referenced }) => referenced?.value === join.referenced);
  return index < 0 && join.count === 1 && declared.length === 1 ? 0 : index;
}

function nameInList(
  decorator: DecoratorFact,
  path: [number, ...Step[]],
  list: ArrayValue,
  index: number,
  name: string,
): Changes {
  if (!list.items.every((item) => isInside(item, list, decorator)) || index < 0) return undefined;
  return setArgument(decorator, [...path, index], object({ name }));
}

function renameJoinColumn(relation: RelationProperty, join: Join, renaming: Renaming): Changes {
  const declared = relation.join?.columns ?? [];
  if (isUnknown(declared)) return undefined;
  const index = entryIndex(declared, join);
  const name = nameWithin(relation, baseName(declared[index]?.name, relation.name + join.referenced), renaming);
  if (name === undefined) return undefined;
  const written = relation.join?.decorator;
  if (written?.args[0]?.kind === "array") return nameInList(written, [0], written.args[0], index, name);
  // One bare name would be used for every part of a composite key.
  if (join.count > 1) return undefined;
  if (written) return setArgument(written, [0], object({ name }));
  return addDecorator(relation.member, decoratorBeside(relation.decorator, "JoinColumn", object({ name })));
}

function renameLinkColumn({ linkTable }: RelationProperty, join: Join, name: string): Changes {
  const declared = join.side === "owner" ? linkTable?.ownerColumns : linkTable?.inverseColumns;
  if (!linkTable || isUnknown(declared)) return undefined;
  const key = join.side === "owner" ? "joinColumn" : "inverseJoinColumn";
  const { decorator, options } = linkTable;
  const { entries } = options;
  const given = entries.get(key) ?? entries.get(`${key}s`);
  // Overriding an entry of a constant would lose what else the entry holds.
  if (given && !isInside(given, options, decorator)) return undefined;
  if (given?.kind === "array")
    return nameInList(decorator, [0, `${key}s`], given, entryIndex(declared ?? [], join), name);
  if (join.count > 1) return undefined;
  const usesLists = entries.has("joinColumns") || entries.has("inverseJoinColumns");
  if (usesLists && !entries.has(key))
    return setOptions(linkTable, { [`${key}s`]: { kind: "array", items: [object({ name })] } });
  return setOptions(linkTable, { [key]: object({ name }) });
}

export function renameColumn(property: Property, join: Origin["join"], renaming: Renaming): Changes {
  if (property.kind === "column") return renameScalar(property, renaming);
  if (!join) return undefined;
  return property.cardinality === "many-to-many"
    ? renameLinkColumn(property, join, renaming.to)
    : renameJoinColumn(property, join, renaming);
}
