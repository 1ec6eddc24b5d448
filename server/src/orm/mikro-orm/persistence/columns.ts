/** What MikroORM does with a property's value on its way to the database. */
import type { ColumnProperty, Property, RelationProperty } from "../../../model/entity";
import type { ImpliedTable } from "../../../model/schema";
import { ifKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { flagOption, numberOption, primitiveOf, textOf } from "../../../model/values";
import { choicesOf } from "../../enum-members";
import { zoneNamed, type Clock, type StoredColumn } from "../../persistence";
import { isAtLeast } from "../../versions";
import { isStored } from "../read/members";
import { isNullable } from "../schema/columns";
import type { SchemaContext } from "../schema/context";
import { joinOf } from "../schema/joins";
import { columnNameOf } from "../schema/names";
import { versionLength } from "../schema/scalar-types";
import { enumMembersOf, heldBy, type Held } from "./held-values";
import { initialOf, isStampedOnUpdate } from "./initial-values";

export function storedColumns(context: SchemaContext, table: ImpliedTable, property: Property): StoredColumn[] {
  if (isStored(property, property) === false) return [];
  return property.kind === "column" ? scalar(context, table, property) : joined(context, property);
}

function plain(context: SchemaContext, property: Property, name: string): StoredColumn {
  const { options, member, path } = property;
  return {
    name,
    path: path.split("."),
    description: context.source.docOf(member),
    role: "regular",
    nullable: isNullable(context, property) !== false,
    inserted: true,
    updated: true,
    selected: flagOption(options, "hidden") !== true && flagOption(options, "lazy") !== true,
  };
}

function joined(context: SchemaContext, relation: RelationProperty): StoredColumn[] {
  const columns = (relation.join && ifKnown(joinOf(context, relation))?.columns) ?? [];
  return columns.flatMap(({ name, type }) =>
    isUnknown(name) ? [] : { clock: ifKnown(clockOf(context, type.type)), ...plain(context, relation, name) },
  );
}

function scalar(context: SchemaContext, table: ImpliedTable, property: ColumnProperty): StoredColumn[] {
  const name = columnNameOf(context, property);
  if (isUnknown(name)) return [];
  const column = table.columns.find((each) => each.name === name);
  const held = heldBy(context, property);
  const clock = held === "date" ? clockOf(context, column?.type) : undefined;
  const choices = held === "custom" || held === "json" ? undefined : choicesOf(enumMembersOf(context, property));
  const isStamped = isStampedOnUpdate(context, property, held);
  const stored: StoredColumn = {
    ...plain(context, property, name),
    role: ifKnown(column?.generation) ? "generated" : isStamped ? "update-date" : "regular",
    holds: holdsOf(context, property, held, choices !== undefined),
    clock: ifKnown(clock),
    choices,
    initial: initialOf(context, property, held),
    hint: hintOf(property, held, isUnknown(clock), isStamped),
  };
  if (property.role !== "version") return [stored];
  const length = ifKnown(numberOption(property.options, "length")) ?? versionLength;
  const next = held === "date" ? context.platform.now(length, context.isV7) : undefined;
  const first = stored.initial && typeof stored.initial === "object" && /^\d+$/.exec(stored.initial.typed)?.[0];
  return [{ ...stored, role: "version", version: { first: first || (ifKnown(column?.default) ?? next ?? "1"), next } }];
}

function holdsOf(
  { info, platform }: SchemaContext,
  { decorator, options }: ColumnProperty,
  held: Held,
  hasChoices: boolean,
): StoredColumn["holds"] {
  if (decorator.name === "Embedded") return flagOption(options, "array") === true ? "array-json" : "object-json";
  if (held === "json" || held === "boolean") return held;
  if (held !== "array") return undefined;
  if (hasChoices) return "set";
  return platform.hasArrays ? undefined : isAtLeast(info, 7, 1) ? "quoted-list" : "list";
}

function hintOf(property: ColumnProperty, held: Held, isZoneUnknown: boolean, isStamped: boolean): string | undefined {
  if (held === "custom") return "As stored: its custom type does not run.";
  if (property.decorator.name === "Embedded") return "As stored: each key is the name that a column would have.";
  if (isZoneUnknown) return "As stored, without a zone: the application picks its own at run time.";
  return !isStamped && property.options.entries.has("onUpdate") ? "Its onUpdate does not run." : undefined;
}

function clockOf(context: SchemaContext, type: Maybe<string> | undefined): Maybe<Clock | undefined> {
  const { info, dialect, options, isV7, platform } = context;
  if (typeof type !== "string" || !/^(date|timestamp)/.test(type)) return undefined;
  if (dialect.rows.epochText) return { zone: 0, digits: 3, epoch: true };
  if (!/^(datetime|timestamp( without time zone)?)$/.test(type)) return undefined;
  // Version 6 forces UTC only on PostgreSQL.
  const forced = primitiveOf(options.entries.get("forceUtcTimezone")) ?? (isV7 || platform.id === "postgres");
  const name = mapKnown(forced, (isUtc) => (isUtc ? "Z" : textOf(options.entries.get("timezone"))));
  return mapKnown(name, (known) => {
    const zone = zoneNamed(known);
    // That driver moves its session to the zone, so that the server shows it a `timestamp` otherwise than it shows us.
    const isShifted = !isV7 && info.dialect === "mariadb" && type === "timestamp" && zone !== "local";
    return isShifted ? undefined : { zone };
  });
}
