import type { Property } from "../../../model/entity";
import type { Primitive } from "../../../model/facts";
import { allKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { numberOption, option, present, primitiveOf, textOption, whyUnknown } from "../../../model/values";
import type { SchemaContext } from "./context";
import { inferredDefault } from "./providers";
import { versionLength, type ScalarType } from "./scalar-types";
import { isFragment, sqlOf } from "./sql-text";

/** The SQL of a column's default. `type` is undefined for a relation's. */
export function defaultOf(
  context: SchemaContext,
  property: Property,
  type?: Maybe<ScalarType>,
): Maybe<string | undefined> {
  return mapKnown(writtenDefault(context, property, type), (sql) => {
    if (sql === undefined || sql.toLowerCase() === "null") return undefined;
    const needsBrackets = type && !isUnknown(type) && context.platform.bracketsDefaultsOf?.test(type.sql.toLowerCase());
    return needsBrackets && !sql.startsWith("(") ? `(${sql})` : sql;
  });
}

function writtenDefault(
  context: SchemaContext,
  property: Property,
  type?: Maybe<ScalarType>,
): Maybe<string | undefined> {
  const { options } = property;
  const raw = textOption(options, "defaultRaw");
  if (raw !== undefined) return raw;
  const given = option(options, "default");
  if (given && isFragment(given)) return sqlOf(context, given);
  if (given?.kind === "array")
    return given.rest ?? mapKnown(allKnown(given.items.map(primitiveOf)), (items) => listOf(context, items, type));
  if (given && given.kind !== "literal") return whyUnknown(given);
  if (given?.value === null) return undefined;
  const value = present(given)
    ? given!.value
    : property.kind === "column"
      ? inferredDefault(context, property)
      : undefined;
  // MikroORM puts a text between quotes as it is.
  if (value !== undefined)
    return mapKnown(value, (known) => (typeof known === "string" ? `'${known}'` : String(known)));
  if (property.kind !== "column" || property.role !== "version") return undefined;
  return mapKnown(type!, ({ mapped }) =>
    mapped === "datetime"
      ? mapKnown(numberOption(options, "length"), (length) =>
          context.platform.now(length ?? versionLength, context.isV7),
        )
      : "1",
  );
}

function listOf({ platform }: SchemaContext, items: Primitive[], type?: Maybe<ScalarType>): Maybe<string> {
  if (isUnknown(type)) return type;
  if (type?.mapped === "json") return `'${JSON.stringify(items)}'`;
  if (!platform.hasArrays) return `'${items.join(",")}'`;
  const texts = items.map(String).map((item) => (item === "" || /["{},\\]/.test(item) ? JSON.stringify(item) : item));
  return `'{${texts.join(",")}}'`;
}
