/** SQL as mappings give it: a text, a raw fragment, or a callback that is handed the names of columns. */
import type { Value } from "../../../model/facts";
import type { ImpliedTable } from "../../../model/schema";
import { allKnown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { primitiveOf, whyUnknown } from "../../../model/values";
import { apiName } from "../packages";
import type { SchemaContext } from "./context";

/** The name of the column that a property has. */
export type ColumnNamer = (property: string) => Maybe<string> | undefined;

/** What a callback is handed besides the columns. */
export interface Surroundings extends Pick<ImpliedTable, "name" | "schema"> {
  index?: Maybe<string>;
}

export function isFragment(value: Value): boolean {
  return value.kind === "call" && /^(raw|quote|sql(\.\w+)?)$/.test(apiName(value.callee) ?? "");
}

export function sqlOf(
  context: SchemaContext,
  given: Value,
  columnOf?: ColumnNamer,
  table?: Surroundings,
): Maybe<string> {
  const { at } = given;
  const quoted = (name: string): string => name.split(".").map(context.dialect.quote).join(".");

  function named([root, ...path]: string[]): Maybe<string> {
    const member = path.join(".");
    const names: Record<string, Maybe<string> | undefined> = {
      $index: table?.index,
      $tablename: table?.name,
      $tableschema: table?.schema,
    };
    const isWhole = table && root === "$table" && /^(qualifiedName)?$/.test(member);
    const name = isWhole
      ? joined(table.schema === undefined ? [table.name] : [table.schema, ".", table.name])
      : root?.startsWith("$")
        ? names[root + member]
        : columnOf?.([root, ...path].join("."));
    return name ?? unknown("the name is only known at run time", at);
  }

  function textOf(value: Value): Maybe<string> {
    if (value.kind === "literal") return String(value.value);
    if (value.kind === "parameter") return named(value.path);
    if (value.kind === "unknown" && value.template)
      return joined(value.template.map((piece) => (typeof piece === "string" ? piece : named(piece))));
    if (value.kind !== "call" || !isFragment(value)) return whyUnknown(value);
    const { name } = value.callee;
    const [first, ...others] = value.args;
    if (name === "sql.now")
      return mapKnown(primitiveOf(first), (length) => `current_timestamp${length == null ? "" : `(${length})`}`);
    if (name === "raw" && first) return others[0] ? withParameters(first, others[0]) : textOf(first);
    if ((name !== "sql" && name !== "quote") || first?.kind !== "array") return whyUnknown(value);
    const filled = others.map((part) => (name === "quote" ? mapKnown(textOf(part), quoted) : bound(part)));
    return joined(first.items.flatMap((piece, index) => [textOf(piece), filled[index] ?? ""]));
  }

  /** `??` takes a name, and `?` a value. */
  function withParameters(text: Value, list: Value): Maybe<string> {
    if (list.kind !== "array" || list.rest) return whyUnknown(list);
    const parts = (sql: string): Maybe<string>[] =>
      sql.split(/(?<!\\)(\?\??)/).map((piece, index) => {
        const item = list.items[(index - 1) / 2];
        return !item ? piece : piece === "??" ? mapKnown(textOf(item), quoted) : bound(item);
      });
    return mapKnown(textOf(text), (sql) => joined(parts(sql)));
  }

  function bound(value: Value): Maybe<string> {
    if (isFragment(value)) return textOf(value);
    return mapKnown(primitiveOf(value), (known) =>
      typeof known === "string" ? context.dialect.ddl.literal(known) : String(known),
    );
  }

  if (given.kind !== "function") return textOf(given);
  const isSwapped = !context.isV7 && table?.index !== undefined;
  const plain = isSwapped ? undefined : textOf(given.returns);
  if (plain !== undefined && (typeof plain === "string" || !table)) return plain;
  // A fact keeps only what a function makes of its first parameter, so one that uses more is called again.
  const paths = isSwapped ? [["$table"], [], ["$index"]] : [[], ["$table"], ["$index"]];
  return textOf(
    context.source.callFunction(
      given,
      paths.map((path) => ({ kind: "parameter", path, at })),
    ),
  );
}

function joined(pieces: Maybe<string>[]): Maybe<string> {
  return mapKnown(allKnown(pieces), (known) => known.join(""));
}
