/** From TypeORM's idea of a column to the database's. */
import type { ObjectValue } from "../../../model/facts";
import type { ImpliedColumn, ImpliedTable } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import {
  dataOf,
  flagOption,
  numberOption,
  option,
  present,
  primitiveOf,
  textOf,
  textOption,
  whyUnknown,
} from "../../../model/values";
import type { SchemaContext } from "./context";
import type { MappedColumn } from "./mapped-column";

export function impliedColumn(context: SchemaContext, mapped: MappedColumn, table: ImpliedTable): ImpliedColumn {
  const { driver } = context;
  const { options, role, generation } = mapped;
  const declaredType = generation === "uuid" ? "uuid" : generation === "rowid" ? "int" : mapped.type;
  const stamped = role === "create-date" || role === "update-date";
  const precision = numberOption(options, "precision");
  const column: ImpliedColumn = {
    name: mapped.name,
    type: mapKnown(declaredType, (type) => (Object.hasOwn(driver.typeNames, type) ? driver.typeNames[type]! : type)),
    length: numberOption(options, "length") || undefined,
    precision:
      role.endsWith("-date") && !options.entries.has("precision")
        ? (precision ?? driver.timestamp.precision)
        : precision,
    scale: numberOption(options, "scale"),
    unsigned: flagOption(options, "unsigned") || undefined,
    array: flagOption(options, "array") || undefined,
    nullable: mapped.nullable,
    onUpdate: textOption(options, "onUpdate") ?? (role === "update-date" ? driver.timestamp.now : undefined),
    generation: generationOf(mapped),
    computed: computedOf(options),
    enum: enumOf(options),
    charset: textOption(options, "charset"),
    collation: textOption(options, "collation"),
    comment: textOption(options, "comment"),
    origin: mapped.origin,
  };
  column.default = defaultOf(context, mapped, column) ?? (stamped ? driver.timestamp.now : undefined);
  return driver.finishColumn(column, { ...mapped, type: declaredType }, table, context);
}

function generationOf({ generation, options }: MappedColumn): ImpliedColumn["generation"] {
  if (generation !== "identity") return generation === "uuid" || generation === "rowid" ? undefined : generation;
  return mapKnown(textOption(options, "generatedIdentity"), (kind) =>
    kind === "ALWAYS" ? "identity-always" : "identity-by-default",
  );
}

function computedOf(options: ObjectValue): ImpliedColumn["computed"] {
  return mapKnown(textOption(options, "asExpression"), (expression) => {
    if (expression === undefined) return undefined;
    return mapKnown(textOption(options, "generatedType"), (kind) => ({ expression, stored: kind === "STORED" }));
  });
}

function enumOf(options: ObjectValue): ImpliedColumn["enum"] {
  const given = present(option(options, "enum"));
  if (!given) return undefined;
  if ((given.kind !== "array" && given.kind !== "object") || given.rest) return whyUnknown(given);
  // A numeric enum also maps each number back to its name.
  const members =
    given.kind === "array"
      ? given.items
      : [...given.entries]
          .filter(([key, value]) => Number.isNaN(Number(key)) && value.kind !== "function")
          .map(([, value]) => value);
  return mapKnown(allKnown(members.map(primitiveOf)), (values) => ({ values: values.map(String) }));
}

function defaultOf(
  context: SchemaContext,
  { options, type }: MappedColumn,
  column: ImpliedColumn,
): Maybe<string | undefined> {
  const given = present(option(options, "default"));
  if (!given) return undefined;
  const { driver } = context;
  if (given.kind === "function") {
    const sql = given.returns.kind === "literal" && given.returns.value === 0 ? "0" : textOf(given.returns);
    return typeof sql === "string" ? driver.sqlDefault(sql, context) : sql;
  }
  const known = dataOf(given);
  return isUnknown(known) ? known : driver.dataDefault(known.data, column, type, context);
}
