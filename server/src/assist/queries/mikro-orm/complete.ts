/** Properties and aliases inside the strings of find options and builders. */
import { readSql } from "../../../flow/sql";
import type { Completion } from "../../../model/information";
import { propertiesIn, scopeOf, type Scope } from "../../../orm/lookup";
import { aliasNamed } from "../../../orm/mikro-orm/usage/builders";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import { columnNamesOf, lookUp, scopeBelow } from "../../../orm/mikro-orm/usage/finds/lookup";
import type { PathText, Role } from "../../../orm/mikro-orm/usage/finds/names";
import { flagOption } from "../../../model/values";
import type { UsageContext } from "../../../orm/usage";
import { detailOf } from "../shared";

type Item = Pick<Completion, "label" | "kind" | "detail">;

const lastName = /((?:[\p{L}\p{N}_$]+\.)*)([\p{L}\p{N}_$]*)$/u;
const restOfWord = /^[\p{L}\p{N}_$]*/u;

export function completeQuery(context: UsageContext, offset: number): Completion[] {
  const text = namesInQueries(context).texts.find(({ built }) => built.indexAt(offset) !== undefined);
  if (!text) return [];
  const { built, role } = text;
  const index = built.indexAt(offset)!;
  const [name = "", path = "", typed = ""] = lastName.exec(built.text.slice(0, index)) ?? [];
  const isQuoted = readSql(built.text).strings.some(({ start, end }) => start < index && index < end);
  if (role === "sql" ? isQuoted || /^\d/.test(name) : name.length < index) return [];
  const at = built.spanOf(index - typed.length, index + restOfWord.exec(built.text.slice(index))![0].length);
  const items = new Map(itemsAfter(context, text, path.split(".").slice(0, -1)).map((item) => [item.label, item]));
  return at ? [...items.values()].map((item) => ({ edit: { at, text: item.label }, ...item })) : [];
}

function itemsAfter(
  context: UsageContext,
  { home: { builder, step }, role, scope: root }: PathText,
  path: string[],
): Item[] {
  if (builder && path.length === 0) {
    const aliases = builder.aliases
      .filter((alias) => role !== "join" || alias.step !== step)
      .flatMap(({ name, mapped }): Item[] =>
        name ? [{ label: name, kind: "alias", detail: mapped?.entity.name }] : [],
      );
    return [...aliases, ...(root ? properties(root, role) : [])];
  }
  const mapped = builder && aliasNamed(builder, path[0]!)?.mapped;
  if (role === "sql")
    return mapped && path.length === 1 ? columnNamesOf(mapped).map((label) => ({ label, kind: "column" })) : [];
  const takesPaths = role === "populate" || role === "fields" || role === "exclude";
  let scope = builder ? mapped && scopeOf(mapped) : root;
  for (const name of path.slice(builder ? 1 : 0)) {
    const found = scope && lookUp(scope, name);
    scope =
      found && (takesPaths || (builder && found.kind === "embedded")) ? scopeBelow(context, scope!, found) : undefined;
  }
  return scope ? properties(scope, role) : [];
}

function properties(scope: Scope, role: Role): Item[] {
  const isLoadable = role === "populate" || role === "join";
  return propertiesIn(scope)
    .filter(
      ({ kind, options }) =>
        !isLoadable || kind === "relation" || (role === "populate" && flagOption(options, "lazy") === true),
    )
    .map((property) => {
      const [label = "", inner] = property.path.slice(scope.prefix.length).split(".");
      return { label, kind: "property", detail: inner ? "embedded" : detailOf(property, scope.mapped) };
    });
}
