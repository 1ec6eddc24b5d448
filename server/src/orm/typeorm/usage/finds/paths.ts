/** The paths that `select`, `relations` or `order` name, in either spelling, and how to name more. */
import { append, joined, keyText } from "../../../../flow/rewrite";
import { knownText } from "../../../../flow/text";
import { entryOf, hasHiddenKeys, wholeOf } from "../../../../flow/tree";
import type { SourceChange, TypeText } from "../../../../model/change";
import type { Code, CodeNode, CodeOf } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { literalOf } from "./written";

export interface Paths {
  /** With every path that leads to one. */
  named: Set<string>;
  /** Those at and below which anything may be named. The empty one stands for all. */
  open: Set<string>;
  isList: boolean;
}

const deepest = 12;

export function pathsIn(context: UsageContext, given: CodeNode | undefined): Paths {
  const paths: Paths = { named: new Set(), open: new Set(), isList: false };
  function read(node: CodeNode, path: string[]): void {
    const value = literalOf(node);
    if (value.kind === "literal" && !value.value) return;
    paths.named.add(path.join("."));
    if (value.kind === "literal" || value.kind === "text") return;
    const isPlain = value.kind === "object" && !hasHiddenKeys(value) && path.length < deepest;
    if (!isPlain || value.entries.some((entry) => entry.kind === "entry" && entry.key!.includes(".")))
      return void paths.open.add(path.join("."));
    for (const entry of value.entries) if (entry.kind === "entry") read(entry.value, [...path, entry.key!]);
  }
  const root = given && literalOf(given);
  if (root?.kind === "array") {
    paths.isList = true;
    for (const names of root.items.map((item) => knownText(context, item)?.split("."))) {
      if (!names) paths.open.add("");
      names?.forEach((_, index) => paths.named.add(names.slice(0, index + 1).join(".")));
    }
  } else if (root) read(root, []);
  return paths;
}

export function isOpenAt({ open }: Paths, path: string): boolean {
  return [...open].some((start) => start === "" || `${path}.`.startsWith(`${start}.`));
}

function byFirstName(paths: string[][]): [name: string, rests: string[][]][] {
  const names = [...new Set(paths.flatMap(([name]) => name ?? []))];
  return names.map((name) => [name, paths.filter(([first]) => first === name).map((path) => path.slice(1))]);
}

/** `{ owner: { kennel: true } }` */
export function objectText(paths: string[][]): TypeText {
  const entries = byFirstName(paths).map(([name, rests]) => entryText(name, rests));
  return entries.length > 0 ? ["{ ", ...joined(entries), " }"] : ["{}"];
}

function entryText(name: string, rests: string[][]): TypeText {
  return [keyText(name), ": ", ...(rests.some((rest) => rest.length > 0) ? objectText(rests) : ["true"])];
}

/** Adds to an object of options, whose key is the first name of each path. */
export function addPaths(code: Code, object: CodeOf<"object">, paths: string[][]): SourceChange[] {
  const added: TypeText[] = [];
  const changes = byFirstName(paths).flatMap(([name, rests]): SourceChange[] => {
    const entry = entryOf(object, name);
    const value = entry && literalOf(entry.value);
    const texts = rests.map((rest) => [{ literal: rest.join(".") }]);
    if (value?.kind === "array") return append(code, value, texts);
    if (value?.kind === "object") return addPaths(code, value, rests);
    if (entry) return [{ kind: "write", at: wholeOf(entry), code: entryText(name, rests) }];
    added.push(entryText(name, rests));
    return [];
  });
  return [...changes, ...append(code, object, added)];
}
