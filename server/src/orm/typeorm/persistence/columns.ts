/** What TypeORM does with a column's value on its way to the database. */
import { ifKnown, isUnknown } from "../../../model/unknown";
import { flagOption, option, present, primitiveOf, textOption } from "../../../model/values";
import { choicesOf, membersOf } from "../../enum-members";
import { zoneNamed, type Clock, type StoredColumn } from "../../persistence";
import type { MappedColumn } from "../schema/mapped-column";
import type { PersistenceContext } from "./family";

export function storedColumn(
  context: PersistenceContext,
  column: MappedColumn,
  internal: boolean,
): StoredColumn | undefined {
  const { name, options, origin, embeddedIn, propertyName } = column;
  if (isUnknown(name)) return undefined;
  const allows = (flag: string): boolean => flagOption(options, flag, true) !== false;
  const declared = origin.property?.options ?? options;
  return {
    name,
    path: [...embeddedIn.map((embedding) => embedding.name), propertyName],
    description: origin.property && context.source.docOf(origin.property.member),
    role: internal ? "internal" : roleOf(column),
    holds: holdsOf(context, column),
    clock: clockOf(context, column),
    choices: choicesOf(membersOf(option(options, "enum"))),
    // A child entity's columns all take NULL in the table, whatever its properties say.
    nullable:
      column.nullable !== false &&
      (origin.role !== "column" ||
        column.role === "delete-date" ||
        flagOption(declared, "nullable", primitiveOf(option(declared, "default")) === null) !== false),
    inserted: allows("insert"),
    updated: allows("update") && flagOption(options, "readonly") !== true,
    selected: allows("select"),
    hint: present(options.entries.get("transformer")) && "As stored: its transformer does not run.",
  };
}

function roleOf({ role, generation }: MappedColumn): StoredColumn["role"] {
  if (generation && !isUnknown(generation)) return generation === "uuid" ? "uuid" : "generated";
  return role === "virtual" || role === "tree-level" ? "regular" : role;
}

function holdsOf({ info }: PersistenceContext, { type, options }: MappedColumn): StoredColumn["holds"] {
  const isArray = flagOption(options, "array") === true;
  if (type === "set" || (type === "simple-enum" && isArray && info.dialect === "sqlite")) return "set";
  if (isArray) return undefined;
  if (type === "Boolean" || type === "boolean" || type === "bool") return "boolean";
  if (type === "jsonb" && info.dialect === "sqlite") return "binary-json";
  if (type === "simple-json" || type === "json" || type === "jsonb") return "json";
  return type === "simple-array" ? "list" : undefined;
}

function clockOf({ info, options }: PersistenceContext, { type }: MappedColumn): Clock | undefined {
  if (isUnknown(type) || !/^(Date|datetime|timestamp( without time zone)?)$/.test(type)) return undefined;
  if (info.dialect === "sqlite") return { zone: 0, digits: 3 };
  const zone = info.dialect === "postgres" ? undefined : ifKnown(textOption(options, "timezone"));
  return { zone: zoneNamed(zone) };
}
