/** DBML describes tables, so the entities that share one are written as one. */
import type { TableRef } from "../model/draft";
import { groupBy } from "../model/groups";
import { isReference, type Box, type BoxColumn, type Diagram, type Link } from "./diagram";
import { boxName, captionOf, columnName, distinctNames, driftWords, NAME_UNKNOWN, UNKNOWN, visible } from "./wording";

interface DbmlTable {
  name: string;
  boxes: Box[];
  columns: Map<string, BoxColumn>;
}

export function toDbml({ boxes, links }: Diagram): string {
  const distinct = distinctNames();
  for (const name of new Set(boxes.flatMap(({ table }) => table?.name ?? []))) distinct(name);
  const sharing = groupBy(boxes, ({ table, root, id }) => (table ? qualified(table) : (root ?? id)));
  const tables = [...sharing.values()].map((group): DbmlTable => {
    const first = group.find(({ kind }) => kind !== "child") ?? group[0]!;
    const ordered = [first, ...group.filter((box) => box !== first)];
    const columns = new Map<string, BoxColumn>();
    for (const column of ordered.flatMap((box) => box.columns))
      if (!column.absent && !columns.has(columnName(column))) columns.set(columnName(column), column);
    const name = qualified(first.table ?? { name: distinct(boxName(first)) });
    return { name, boxes: ordered, columns };
  });
  const tableOf = new Map(tables.flatMap((table) => table.boxes.map(({ id }) => [id, table])));
  const references = new Map<string, string>();
  for (const link of links.filter(isReference)) {
    const ends = [endpoint(tableOf.get(link.from)!, link.columns), endpoint(tableOf.get(link.to)!, link.referenced)];
    if (ends.includes(undefined)) {
      const [from, to] = [link.from, link.to].map((id) => tableOf.get(id)!.name);
      const remark = `// ${visible(`${from} refers to ${to} through columns that are ${UNKNOWN}.`)}\n`;
      references.set(remark, remark);
      continue;
    }
    // DBML refuses a second reference between the same columns, in either direction.
    const pair = ends.toSorted().join();
    if (ends[0] === ends[1] || references.has(pair)) continue;
    references.set(pair, `Ref: ${ends.join(link.single ? " - " : " > ")}${actionOf(link)}\n`);
  }
  return [...tables.map(tableText), [...references.values()].join("")].filter(Boolean).join("\n");
}

function endpoint({ name, columns }: DbmlTable, names: string[]): string | undefined {
  if (names.length === 0 || !names.every((each) => columns.has(each))) return undefined;
  return `${name}.${names.length === 1 ? identifier(names[0]!) : `(${names.map(identifier).join(", ")})`}`;
}

function actionOf({ onDelete }: Link): string {
  return onDelete && onDelete !== "NO ACTION" ? ` [delete: ${onDelete.toLowerCase()}]` : "";
}

function tableText({ name, boxes, columns }: DbmlTable): string {
  const key = [...columns].filter(([, { keys }]) => keys.includes("PK")).map(([each]) => identifier(each));
  const lines = [...columns.values()].map((column) => columnText(column, key.length === 1));
  // DBML refuses a table without columns.
  if (lines.length === 0) lines.push(`${UNKNOWN} ${UNKNOWN} [note: 'No column is known.']`);
  if (key.length > 1) lines.push("indexes {", `  (${key.join(", ")}) [pk]`, "}");
  const note = boxes.flatMap(noteOf).join("; ");
  if (note) lines.push(`Note: ${text(note)}`);
  return `Table ${name} {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}

function noteOf(box: Box): string[] {
  const { kind, code, drift, incomplete } = box;
  const what = kind === "link" || !code ? captionOf(box) : `${kind === "table" ? "" : `${kind} `}entity ${code.name}`;
  const parts = [
    what,
    !box.table && (kind === "table" || kind === "view") && NAME_UNKNOWN,
    drift && driftWords[drift],
    incomplete && "partly unknown",
  ];
  return parts.some(Boolean) ? [parts.filter(Boolean).join(", ")] : [];
}

function columnText(column: BoxColumn, keyIsInline: boolean): string {
  const { keys, nullable, drift } = column;
  const type = column.type || UNKNOWN;
  const note = drift ? driftWords[drift] : column.name === undefined && NAME_UNKNOWN;
  const settings = [
    keyIsInline && keys.includes("PK") && "pk",
    keys.includes("UK") && "unique",
    nullable === false && "not null",
    note && `note: ${text(note)}`,
  ].filter(Boolean);
  const typeText = /^[a-z]\w*(\(\d+(, ?\d+)?\))?$/i.test(type) ? type : identifier(type);
  return `${identifier(columnName(column))} ${typeText}${settings.length > 0 ? ` [${settings.join(", ")}]` : ""}`;
}

function qualified({ schema, name }: TableRef): string {
  return schema === undefined ? identifier(name) : `${identifier(schema)}.${identifier(name)}`;
}

function identifier(name: string): string {
  const escaped = (name || "(empty)").replace(/["\\]/g, "\\$&");
  return `"${escaped.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;
}

function text(note: string): string {
  return `'${visible(note).replace(/['\\]/g, "\\$&")}'`;
}
