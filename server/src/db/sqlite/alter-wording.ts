/** Edits a table's own CREATE text, so that all which the change is not about stays as it was written. */
import { isDeepStrictEqual } from "node:util";
import type { Column, Index, Key, Wording } from "../../model/schema";
import type { Alter, TableChange } from "../alter";
import { addedColumns, type AlteredColumn, alteredColumns, differsIn, droppedColumns } from "../alter-changes";
import { clausesWith, computedAs, words } from "../ddl-clauses";
import { type Clause, cutTable, type Item, joinTable } from "./alter-clauses";
import { collate, ddl, enumCheck, inlineKey, withLowerCaseConstraint } from "./ddl";
import { foldName, quote, sameNames } from "./names";
import { keywordOf, tokenize } from "./tokens";

const clauses = clausesWith(quote);

export const reword: NonNullable<Alter["reword"]> = (change): Wording => {
  const { before, after, dropped, added } = change;
  const indexes = (before ? added : after).indexes.map((index) => ({
    kind: "index" as const,
    name: index.name,
    sql: renamedIndex(index, change) ?? ddl.createIndex(after, index),
  }));
  const { create, attached = [] } = before?.wording ?? {};
  if (!before || create === undefined) return { create: ddl.createTable(after)[0], attached: indexes };
  const kept = attached.filter(({ kind, name }) => kind !== "index" || !dropped.indexes.some((it) => it.name === name));
  return { create: editTable(create, { ...change, before }), attached: [...kept, ...indexes] };
};

/** Its text may say more than the catalogue does, such as DESC or COLLATE. */
function renamedIndex(index: Index, { before, dropped }: Partial<TableChange>): string | undefined {
  const former = dropped?.indexes.find((other) => isDeepStrictEqual({ ...other, name: index.name }, index));
  const sql = before?.wording?.attached.find(({ kind, name }) => kind === "index" && name === former?.name)?.sql;
  if (sql === undefined) return undefined;
  const tokens = tokenize(sql);
  const { start, end } = tokens[tokens.findIndex((token) => keywordOf(token) === "ON") - 1]!;
  return sql.slice(0, start) + quote(index.name) + sql.slice(end);
}

function listsValuesOf(column: string, { expression = "" }: Clause): boolean {
  const [name, operator, list, more] = tokenize(expression);
  return !more && keywordOf(operator) === "IN" && list?.kind === "group" && sameNames([name!.value], [column]);
}

function editTable(sql: string, change: TableChange): string {
  const { after, dropped, added } = change;
  const text = cutTable(sql);
  const itemOf = (name: string): Item | undefined =>
    text.items.find(({ column }) => column && foldName(column.name) === foldName(name));
  function remove(matches: (clause: Clause) => boolean): void {
    const item = text.items.find((each) => each.clauses.some(matches));
    item?.clauses.splice(item.clauses.findIndex(matches), 1);
    if (item) item.text = undefined;
  }
  const isKey = (kind: string, key: Key) => (clause: Clause) =>
    clause.kind === kind && clause.name === key.name && sameNames(clause.columns, key.columns);

  // A unique constraint that only gets another name keeps its way with conflicts.
  const written = text.items.flatMap((item) => item.clauses);
  const uniques = added.uniques.map((key) => {
    const former = written.find(({ kind, columns }) => kind === "UNIQUE" && sameNames(columns, key.columns));
    return words(clauses.unique(key), /ON\s+CONFLICT\s+\w+$/i.exec(former?.text ?? "")?.[0]);
  });

  const altered = alteredColumns(change);
  const isRekeyed = dropped.primaryKeys.length > 0 || added.primaryKeys.length > 0;
  const isRecounted = altered.some((it) => it.before.generation !== it.after.generation);
  if (isRekeyed || isRecounted) remove(({ kind }) => kind === "PRIMARY");
  for (const key of dropped.uniques) remove(isKey("UNIQUE", key));
  for (const key of dropped.foreignKeys) remove(isKey("FOREIGN", key));
  for (const { name, expression } of dropped.checks)
    remove((clause) => clause.name === name && clause.expression === expression.trim());
  for (const column of altered) {
    const { before } = column;
    const { name } = column.after;
    const isDeclared = (clause: Clause): boolean => after.checks.some((it) => it.expression === clause.expression);
    if (before.enum && differsIn(before, column.after, ["enum"]))
      remove((clause) => listsValuesOf(name, clause) && !isDeclared(clause));
    editColumn(itemOf(name)!, column);
  }

  const gone = droppedColumns(change).map(({ name }) => itemOf(name));
  // A check on one column may be about the others.
  const orphans = gone
    .flatMap((item) => item?.clauses ?? [])
    .filter((clause) => after.checks.some((check) => check.expression === clause.expression));
  const lead = /\n[ \t]*$/.exec(text.items[0]!.lead)?.[0] ?? " ";
  const closing = text.items.at(-1)!.trail;
  const newItem = (written: string): Item => ({ lead, trail: "", text: written, clauses: [] });
  const columns = text.items.filter((item) => item.column && !gone.includes(item));
  const constraints = text.items.filter((item) => !item.column && item.clauses.length > 0);
  const newColumns = addedColumns(change);
  const newConstraints = [
    ...orphans.map((clause) => clause.text),
    ...uniques,
    ...added.checks.map(clauses.check),
    ...added.foreignKeys.map(clauses.foreignKey),
  ];

  const key = isRekeyed || isRecounted ? after.primaryKey : undefined;
  const keyColumn = key?.columns.length === 1 ? after.columns.find(({ name }) => name === key.columns[0]) : undefined;
  if (key && !keyColumn) newConstraints.push(clauses.primaryKey(key));
  else if (key && keyColumn && !newColumns.includes(keyColumn)) {
    const item = itemOf(keyColumn.name)!;
    item.clauses.push({ kind: "PRIMARY", columns: [], text: inlineKey(key, keyColumn) });
    item.text = undefined;
  }

  // The blanks before the closing bracket stay there.
  if (closing.trim() === "") text.items.at(-1)!.trail = "";
  const items = [
    ...columns,
    ...newColumns.map((column) => newItem(ddl.columnDefinition(column, after))),
    ...constraints,
    ...newConstraints.map((written) =>
      after.terse ? { ...newItem(withLowerCaseConstraint(written)), lead: " " } : newItem(written),
    ),
  ];
  // An ORM that searches this text may find a last check only if the bracket follows it at once.
  const keepsBlanks = closing.trim() === "" && !/^CONSTRAINT .* CHECK/s.test(items.at(-1)?.text ?? "");
  return joinTable({ ...text, items, tail: (keepsBlanks ? closing : "") + text.tail });
}

function editColumn(item: Item, { before, after }: AlteredColumn): void {
  function restate(kind: string, field: keyof Column, written: string | false | undefined): void {
    if (!differsIn(before, after, [field])) return;
    item.clauses = item.clauses.filter((clause) => clause.kind !== kind);
    if (written) item.clauses.push({ kind, columns: [], text: written });
  }
  const { collation, computed } = after;
  item.text = undefined;
  if (differsIn(before, after, ["type", "length", "precision", "scale", "array"]))
    item.column!.type = ddl.columnType(after);
  if (after.enum && differsIn(before, after, ["enum"])) {
    // ORMs look for it right after the type.
    item.clauses.unshift({ kind: "CHECK", columns: [], text: enumCheck(after.name, after.enum.values) });
  }
  restate("COLLATE", "collation", collation && collate(collation));
  restate("NULL", "nullable", !after.nullable && "NOT NULL");
  restate("AS", "computed", computed && computedAs(computed));
  restate("DEFAULT", "default", after.default !== undefined && `DEFAULT (${after.default})`);
}
