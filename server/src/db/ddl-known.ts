/** The part of an implied schema that can be created without a guess, and an account of the rest. */
import { qualifiedKey } from "../model/names";
import type { Column, ImpliedColumn, ImpliedTable, Key, Omission, Table } from "../model/schema";
import { isUnknown, type Unknown } from "../model/unknown";
import { isDefined } from "./ddl-clauses";
import { namesIn } from "./ddl-mentions";

/** Clauses that can be left out while the thing that they describe stays, by what people call them. */
const optionalClauses = {
  column: {
    nullable: "nullability",
    default: "default",
    onUpdate: "ON UPDATE clause",
    generation: "generation",
    charset: "character set",
    collation: "collation",
    comment: "comment",
  },
  table: { withoutRowid: "WITHOUT ROWID clause", engine: "engine", comment: "comment" },
  constraint: { name: "name", deferrable: "DEFERRABLE clause", onDelete: "delete rule", onUpdate: "update rule" },
  index: {},
};

interface Draft {
  implied: ImpliedTable;
  label: string;
  /** Undefined while the table is left out. */
  table?: Table;
  lost?: Unknown;
  lostColumns: Map<string, Unknown>;
  /** Why the table may have columns whose names are not known. */
  unnamed?: Unknown;
  lostKey?: Unknown;
}

export function knownPartOf(implied: ImpliedTable[]): { tables: Table[]; omissions: Omission[] } {
  const omissions: Omission[] = [];
  const drafts = implied.filter(({ managed }) => managed !== false).map(startDraft);
  const tables = drafts.filter(({ implied }) => implied.kind === "table");
  for (const draft of tables) settleTable(draft, omissions);
  const byName = new Map(tables.map((draft) => [qualifiedKey(draft.implied), draft]));
  for (const draft of tables) settleForeignKeys(draft, byName, omissions);
  settleViews(drafts, omissions);
  return { tables: drafts.flatMap(({ table }) => table ?? []), omissions };
}

function startDraft(implied: ImpliedTable): Draft {
  const { kind, name, origin } = implied;
  const owner = [origin?.entity.name, origin?.property?.path].filter(Boolean).join(".");
  const label = isUnknown(name) ? `the ${kind} of \`${owner}\`` : `${kind} \`${name}\``;
  const lost = [name, implied.schema, implied.managed, implied.definition, implied.materialized].find(isUnknown);
  return { implied, label, lost, lostColumns: new Map() };
}

/** Why a part cannot be written: the first unknown among its fields, other than those of optional clauses. */
function blocker(part: object, optional: object): Unknown | undefined {
  return Object.entries(part).find(([field, value]) => isUnknown(value) && !(field in optional))?.[1] as Unknown;
}

function withoutUnknownClauses<T>(part: object, clauses: Record<string, string>, label: string, into: Omission[]): T {
  const known: Record<string, unknown> = { ...part };
  for (const [field, clause] of Object.entries(clauses)) {
    const cause = known[field];
    if (!isUnknown(cause)) continue;
    into.push({ what: `the ${clause} of ${label}`, cause });
    // The field gets what the database makes of a clause that is not written.
    known[field] = field === "nullable" ? true : clause.endsWith(" rule") ? "NO ACTION" : undefined;
  }
  return known as T;
}

/** Why the user's own SQL may name a column that is left out. */
function lostIn(sql: unknown, { lostColumns, unnamed }: Draft): Unknown | undefined {
  if (typeof sql !== "string") return undefined;
  const names = namesIn(sql);
  return [...lostColumns].find(([name]) => names.has(name.toLowerCase()))?.[1] ?? unnamed;
}

function lostAmong(columns: unknown, { lostColumns }: Draft): Unknown | undefined {
  return Array.isArray(columns) ? columns.map((name: string) => lostColumns.get(name)).find(Boolean) : undefined;
}

function settleColumns(draft: Draft, omissions: Omission[]): Column[] {
  const { implied, lostColumns } = draft;
  const labelOf = ({ name, origin }: ImpliedColumn): string =>
    isUnknown(name)
      ? `${origin?.property ? `the column for \`${origin.property.path}\`` : "a column"} of ${draft.label}`
      : `column \`${name}\` of ${draft.label}`;
  const kept = new Set(implied.columns);
  draft.unnamed = implied.gaps?.[0];
  // Twice or more, since a computed column may need one that is found to be lost after it.
  for (let before = Infinity; kept.size < before;) {
    before = kept.size;
    for (const column of kept) {
      const expression = isUnknown(column.computed) ? undefined : column.computed?.expression;
      const cause = blocker(column, optionalClauses.column) ?? lostIn(expression, draft);
      if (!cause) continue;
      kept.delete(column);
      omissions.push({ what: labelOf(column), cause });
      if (isUnknown(column.name)) draft.unnamed ??= cause;
      else lostColumns.set(column.name, cause);
    }
  }
  return [...kept].map((column) => withoutUnknownClauses(column, optionalClauses.column, labelOf(column), omissions));
}

type Part = Partial<Pick<Key<Unknown>, "name" | "columns">> & {
  expression?: unknown;
  where?: unknown;
  statement?: unknown;
};

function settleParts<Known, Implied extends Part = Part>(
  draft: Draft,
  kind: string,
  parts: Implied[],
  omissions: Omission[],
  otherCause?: (part: Implied) => Unknown | undefined,
): Known[] {
  const optional = kind === "index" ? optionalClauses.index : optionalClauses.constraint;
  return parts.flatMap((part) => {
    const { name, columns } = part;
    const over =
      Array.isArray(columns) && columns.length > 0 ? ` on ${columns.map((column) => `\`${column}\``).join(", ")}` : "";
    const label = `the ${kind}${over || (typeof name === "string" ? ` \`${name}\`` : "")} of ${draft.label}`;
    const cause =
      blocker(part, optional) ??
      lostAmong(columns, draft) ??
      lostIn(part.statement ?? part.expression ?? part.where, draft) ??
      otherCause?.(part);
    if (!cause) return [withoutUnknownClauses<Known>(part, optional, label, omissions)];
    omissions.push({ what: label, cause });
    if (kind === "primary key" || kind === "unique constraint" || ("unique" in part && part.unique))
      draft.lostKey ??= cause;
    return [];
  });
}

function settleIndexes(draft: Draft, omissions: Omission[]): Table["indexes"] {
  const indexes = draft.implied.indexes.filter(isDefined);
  return settleParts(draft, "index", indexes, omissions);
}

function settleTable(draft: Draft, omissions: Omission[]): void {
  const { implied, label } = draft;
  const own: Omission[] = [];
  const columns = draft.lost ? [] : settleColumns(draft, own);
  if (columns.length === 0) draft.lost ??= own[0]?.cause ?? draft.unnamed;
  if (draft.lost) return void omissions.push({ what: label, cause: draft.lost });
  omissions.push(...own, ...(implied.gaps ?? []).map((cause) => ({ what: `whatever else ${label} holds`, cause })));
  draft.table = {
    ...withoutUnknownClauses<Table>(implied, optionalClauses.table, label, omissions),
    gaps: undefined,
    columns,
    primaryKey: settleParts<Key>(draft, "primary key", implied.primaryKey ? [implied.primaryKey] : [], omissions)[0],
    uniques: settleParts(draft, "unique constraint", implied.uniques, omissions),
    indexes: settleIndexes(draft, omissions),
    checks: settleParts(draft, "check", implied.checks, omissions),
    exclusions: settleParts(draft, "exclusion", implied.exclusions, omissions),
  };
}

function settleForeignKeys(draft: Draft, byName: Map<string, Draft>, omissions: Omission[]): void {
  if (!draft.table) return;
  draft.table.foreignKeys = settleParts(draft, "foreign key", draft.implied.foreignKeys, omissions, ({ target }) => {
    const other = isUnknown(target) ? undefined : byName.get(qualifiedKey(target));
    if (isUnknown(target) || !other) return undefined;
    if (!other.table) return other.lost;
    const { primaryKey, uniques, indexes } = other.table;
    const isKey = [primaryKey, ...uniques, ...indexes.filter(({ unique }) => unique)].some(
      (key) => key?.columns.length === target.columns.length && target.columns.every((it) => key.columns.includes(it)),
    );
    return lostAmong(target.columns, other) ?? (isKey ? undefined : other.lostKey);
  });
}

function settleViews(drafts: Draft[], omissions: Omission[]): void {
  const views = drafts.filter(({ implied }) => implied.kind === "view");
  function lostSource(view: Draft): Unknown | undefined {
    const query = view.implied.definition as string;
    const names = namesIn(query);
    const takesAll = /(select|distinct|[.,])\s*\*/i.test(query);
    const causes = drafts.map((other) => {
      const { name } = other.implied;
      if (!isUnknown(name) && !names.has(name.toLowerCase())) return undefined;
      return other.lost ?? lostIn(query, other) ?? (takesAll ? [...other.lostColumns.values()][0] : undefined);
    });
    return causes.find(Boolean);
  }
  for (let changed = true; changed;) {
    changed = views.some((view) => !view.lost && (view.lost = lostSource(view)));
  }
  for (const view of views) {
    const { implied, label, lost } = view;
    if (lost) omissions.push({ what: label, cause: lost });
    else view.table = { ...(implied as Table), columns: [], gaps: undefined, indexes: settleIndexes(view, omissions) };
  }
}
