/** Every property that a file's find options, conditions and updates name. */
import { builtText } from "../../../../flow/text";
import type { CodeNode } from "../../../../model/code";
import type { Span } from "../../../../model/span";
import type { UsageContext } from "../../../usage";
import { findsIn, type Find, type Part } from "./finds";
import { scopeOf, scopeWithin, type Found, type Scope } from "../../../lookup";
import { lookUp } from "./lookup";
import type { Entry } from "../../../../flow/written";
import { entriesOf, itemsOf } from "./written";

export type Role = Exclude<Part, "options"> | "select" | "order" | "relations";

export interface Key {
  find: Find;
  role: Role;
  name: string;
  at: Span;
  /** Undefined for a part of a path in a string. */
  entry?: Entry;
  /** The relation or embedded that it is under. */
  outer?: Key;
  scope: Scope;
  found: Found;
}

const deepest = 12;

export function keysIn(context: UsageContext): Key[] {
  return context.once(listKeys);
}

function listKeys(context: UsageContext): Key[] {
  const keys: Key[] = [];

  function inObject(find: Find, role: Role, node: CodeNode, scope: Scope, outer?: Key, depth = 0): void {
    const objects = /^(where|criteria|condition)$/.test(role) ? [node, ...itemsOf(node)] : [node];
    for (const entry of objects.flatMap((object) => entriesOf(object))) {
      if (isPassedOver(role, entry.value)) continue;
      const found = lookUp(scope, entry.key);
      const key: Key = { find, role, name: entry.key, at: entry.keyAt, entry, outer, scope, found };
      keys.push(key);
      // Of a related object these take the key, and ignore the rest.
      const isOpaque = (role === "values" || role === "condition") && found.kind === "relation";
      const hasKeys = !isOpaque && depth < deepest && entriesOf(entry.value).length + itemsOf(entry.value).length > 0;
      const inner = hasKeys ? scopeWithin(context, scope, found) : undefined;
      if (inner) inObject(find, role, entry.value, inner, key, depth + 1);
    }
  }

  function inText(find: Find, role: Role, node: CodeNode, root: Scope): void {
    const built = builtText(context, node);
    if (built.holes.size > 0 || node.kind === "literal") return;
    let [scope, outer, start]: [Scope | undefined, Key | undefined, number] = [root, undefined, 0];
    for (const name of built.text.split(".")) {
      if (outer) scope = scopeWithin(context, outer.scope, outer.found);
      if (!scope) return;
      const at = built.spanOf(start, start + name.length) ?? node.at;
      keys.push((outer = { find, role, name, at, outer, scope, found: lookUp(scope, name) }));
      start += name.length + 1;
    }
  }

  for (const find of findsIn(context)) {
    if (!find.mapped) continue;
    const scope = scopeOf(find.mapped);
    for (const role of ["where", "criteria", "condition", "values"] as const)
      if (find[role]) inObject(find, role, find[role], scope);
    if (find.column) inText(find, "column", find.column, scope);
    for (const { key, value } of find.options ? entriesOf(find.options) : []) {
      if (key !== "where" && key !== "order" && key !== "select" && key !== "relations") continue;
      inObject(find, key, value, scope);
      if (key === "select" || key === "relations") for (const item of itemsOf(value)) inText(find, key, item, scope);
    }
  }
  return keys;
}

function isPassedOver(role: Role, value: CodeNode): boolean {
  if (value.kind !== "literal") return false;
  if (role === "select" && value.value === false) return true;
  return value.value === undefined && (role === "select" || role === "order" || role === "values");
}
