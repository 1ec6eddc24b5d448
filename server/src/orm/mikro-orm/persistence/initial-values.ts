/** What `onCreate`, `onUpdate` and initializers give, where that is plain without running them. */
import type { ColumnProperty } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import { flagOption, present } from "../../../model/values";
import type { Initial } from "../../persistence";
import type { SchemaContext } from "../schema/context";
import type { Held } from "./held-values";

export function initialOf(context: SchemaContext, property: ColumnProperty, held: Held): Initial | undefined {
  if (!isAlwaysThere(property)) return undefined;
  const { initial, initializer } = property.member;
  const given = present(initial);
  if (!given) return hookResult(context, property, "onCreate", held);
  // The facts keep no arguments or items of an initializer, and `new Date(0)` is not now.
  const at = initializer ?? given.at;
  const text = context.source.codeOf(at.file)?.text.slice(at.start, at.end) ?? "";
  const isBare = /^(\[\s*\]|\{\s*\}|new Date|(new )?[\w.]+\(\))(\s+as .*)?$/s.test(text);
  return given.kind === "literal" || isBare ? meaningOf(context, given, held) : undefined;
}

export function isStampedOnUpdate(context: SchemaContext, property: ColumnProperty, held: Held): boolean {
  return isAlwaysThere(property) && hookResult(context, property, "onUpdate", held) === "now";
}

/** A value in an optional embeddable would bring the whole of it into being. */
function isAlwaysThere({ embeddedIn }: ColumnProperty): boolean {
  return embeddedIn.every(({ options }) => flagOption(options, "nullable") === false);
}

function hookResult(
  context: SchemaContext,
  { options }: ColumnProperty,
  hook: string,
  held: Held,
): Initial | undefined {
  const given = options.entries.get(hook);
  if (given?.kind === "external")
    return meaningOf(context, { kind: "call", callee: given, args: [], at: given.at }, held);
  return given?.kind === "function" ? meaningOf(context, given.returns, held) : undefined;
}

function meaningOf({ platform }: SchemaContext, value: Value, held: Held): Initial | undefined {
  if (held === "custom") return undefined;
  if (value.kind === "literal") {
    if (value.value === undefined || value.value === null) return undefined;
    return {
      typed: held === "json" && typeof value.value === "string" ? JSON.stringify(value.value) : `${value.value}`,
    };
  }
  if (value.kind === "object")
    return held === "json" && !value.rest && value.entries.size === 0 ? { typed: "{}" } : undefined;
  if (value.kind === "array") {
    if (value.rest || value.items.length > 0) return undefined;
    return held === "json" ? { typed: "[]" } : held === "array" ? { typed: platform.hasArrays ? "{}" : "" } : undefined;
  }
  if (value.kind !== "call" || value.args.length > 0) return undefined;
  const { module, name } = value.callee;
  if (module === "global" && name === (held === "date" ? "Date" : "Date.now")) return "now";
  if (/(^|\.)randomUUID$/.test(name) || (module === "uuid" && /(^|\.)v4$/.test(name))) return "uuid";
  return (module === "uuid" && /(^|\.)v7$/.test(name)) || name === "uuidv7" ? "time-uuid" : undefined;
}
