/** How the fixes for a column's own options are written. */
import type { Expression } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import type { UnitInfo } from "../../../model/unit";
import type { Json } from "../../../model/values";
import type { Changes } from "../../spelling";
import { type Options, isEditable, isInside } from "../../options";
import { alterOptions, arrange, optionsSlot } from "../adopt/options";
import { normalizedType } from "./supported-types";

const shortNames: Record<string, string | undefined> = {
  "character varying": "varchar",
  "timestamp without time zone": "timestamp",
};

/** Writes the type where the old one is: as the first argument, or else among the options. */
export function setColumnType(column: ColumnProperty, type: Expression, more: Options = {}): Changes {
  const { decorator, options, columnType } = column;
  const isFirst = columnType !== undefined && !options.entries.has("type");
  if (!isFirst) return alterOptions(column, { type, ...more });
  return arrange(decorator, [{ from: 0, value: type }, optionsSlot(decorator, options, more)]);
}

/** The type that says outright what TypeORM makes of a reflected constructor. */
export function spelledOut(constructor: string, info: UnitInfo): Expression | undefined {
  if (!/^(String|Number|Boolean|Date|Buffer)$/.test(constructor)) return undefined;
  // MySQL's `tinyint` would load as a number.
  if (constructor === "Boolean" && info.dialect) return "boolean";
  if (!info.dialect)
    return constructor === "Buffer" ? undefined : { kind: "reference", to: { module: "global", name: constructor } };
  const name = normalizedType(constructor, info);
  return shortNames[name] ?? name;
}

/** Replaces the default whole, where setting the option would merge an object into it. */
export function replaceDefault({ decorator, options }: ColumnProperty, value: Expression): Changes {
  const written = options.entries.get("default");
  if (!written || !isEditable(decorator) || !isInside(written, options, decorator)) return undefined;
  return [{ kind: "set-value", at: written.at, value }];
}

export function sql(text: string): Expression {
  return { kind: "lazy-text", text };
}

export function dataExpression(data: Json): Expression {
  if (Array.isArray(data)) return { kind: "array", items: data.map(dataExpression) };
  if (typeof data === "string" || typeof data === "number" || typeof data === "boolean") return data;
  if (typeof data !== "object" || data === null) return { kind: "verbatim", code: String(data) };
  const entries = Object.entries(data).map(([key, value]) => [key, dataExpression(value)] as const);
  return { kind: "object", entries: Object.fromEntries(entries) };
}

/** A transformer that loads an exact number through `Number` or `BigInt`. */
export function converting(to: "Number" | "BigInt"): Expression {
  const store = to === "Number" ? "(value: unknown) => value" : "(value?: bigint | null) => value?.toString() ?? value";
  const load = `(value?: string | null) => (value == null ? value : ${to}(value))`;
  return { kind: "object", entries: { to: { kind: "verbatim", code: store }, from: { kind: "verbatim", code: load } } };
}

/** Turns a column into an embedded. Options would be lost, so it is only for a column that has none. */
export function embed({ decorator }: ColumnProperty, type: DeclarationRef): Changes {
  if (decorator.name !== "Column" || decorator.args.length > 0) return undefined;
  return arrange(decorator, [{ value: { kind: "thunk", returns: type } }]);
}
