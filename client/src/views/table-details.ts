/** The columns, keys and indexes below a table. */
import { ThemeIcon } from "vscode";
import type { ColumnInfo, IndexInfo, KeyInfo, TableDetails } from "../../../server/src/protocol";
import type { TreeNode } from "./tree";

export function detailNodes({ columns, keys, indexes }: TableDetails): TreeNode[] {
  return [
    ...columns.map((column) => columnNode(column, keys)),
    ...group("Keys", keys.map(keyNode)),
    ...group("Indexes", indexes.map(indexNode)),
  ];
}

export function group(label: string, nodes: TreeNode[], expanded = false): TreeNode[] {
  if (nodes.length === 0) return [];
  const description = String(nodes.length);
  return [{ key: label, label, description, icon: new ThemeIcon("symbol-folder"), children: () => nodes, expanded }];
}

function columnNode(column: ColumnInfo, keys: KeyInfo[]): TreeNode {
  const isIn = (kind: KeyInfo["kind"]): boolean =>
    keys.some((key) => key.kind === kind && key.columns.includes(column.name));
  const description = [
    column.type,
    column.nullable ? "" : "not null",
    column.default === undefined ? "" : `default ${column.default}`,
  ];
  return {
    key: `column ${column.name}`,
    label: column.name,
    icon: new ThemeIcon(isIn("primary") ? "key" : isIn("foreign") ? "link" : "symbol-field"),
    description: description.filter(Boolean).join(" · "),
  };
}

function keyNode({ kind, name, columns, references }: KeyInfo): TreeNode {
  const label = columns.join(", ");
  const description = references ? `→ ${references.table} (${references.columns.join(", ")})` : `${kind} key`;
  const rules = references ? [`on delete ${references.onDelete}`, `on update ${references.onUpdate}`] : [];
  return {
    key: `${kind} ${label}`,
    label,
    icon: new ThemeIcon({ primary: "key", unique: "star-empty", foreign: "link" }[kind]),
    description,
    tooltip: [name, `${label} ${description}`, ...rules].filter(Boolean).join("\n"),
  };
}

function indexNode({ name, columns, unique, where }: IndexInfo): TreeNode {
  const description = [columns.join(", "), unique && "unique", where && `where ${where}`].filter(Boolean).join(" · ");
  return { key: name, label: name, icon: new ThemeIcon("list-ordered"), description };
}
