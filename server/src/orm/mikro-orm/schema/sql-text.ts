/** SQL as mappings give it: a text, a raw fragment, or a callback that is handed the names of columns. */
import type { Value } from "../../../model/facts";
import { allKnown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { primitiveOf, whyUnknown } from "../../../model/values";
import { apiName } from "../packages";
import type { SchemaContext } from "./context";

/** The name of the column that a property has. */
export type ColumnNamer = (property: string) => Maybe<string> | undefined;

export function isFragment(value: Value): boolean {
  return value.kind === "call" && /^(raw|quote|sql(\.\w+)?)$/.test(apiName(value.callee) ?? "");
}

export function sqlOf(context: SchemaContext, given: Value, columnOf?: ColumnNamer): Maybe<string> {
  const column = (path: string[]): Maybe<string> =>
    (path.length === 1 && columnOf?.(path[0]!)) || unknown("the name is only known at run time", given.at);

  function textOf(value: Value): Maybe<string> {
    if (value.kind === "literal") return String(value.value);
    if (value.kind === "parameter") return column(value.path);
    if (value.kind === "unknown" && value.template)
      return joined(value.template.map((piece) => (typeof piece === "string" ? piece : column(piece))));
    if (value.kind !== "call" || !isFragment(value)) return whyUnknown(value);
    const { name } = value.callee;
    const [first, ...others] = value.args;
    if (name === "sql.now")
      return mapKnown(primitiveOf(first), (length) => `current_timestamp${length == null ? "" : `(${length})`}`);
    if (name === "raw" && first && others.length === 0) return textOf(first);
    if ((name !== "sql" && name !== "quote") || first?.kind !== "array") return whyUnknown(value);
    const filled = others.map((part) =>
      name === "quote" ? mapKnown(textOf(part), context.dialect.quote) : isFragment(part) ? textOf(part) : bound(part),
    );
    return joined(first.items.flatMap((piece, index) => [textOf(piece), filled[index] ?? ""]));
  }

  function bound(value: Value): Maybe<string> {
    return mapKnown(primitiveOf(value), (known) =>
      typeof known === "string" ? context.dialect.ddl.literal(known) : String(known),
    );
  }

  return textOf(given.kind === "function" ? given.returns : given);
}

function joined(pieces: Maybe<string>[]): Maybe<string> {
  return mapKnown(allKnown(pieces), (known) => known.join(""));
}
