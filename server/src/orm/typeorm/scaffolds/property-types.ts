/** The column types that are offered for each database, and the properties that they give. */
import type { Expression, NewMember, TypeText } from "../../../model/change";
import { refOf, type NewProperty, type PropertyType } from "../../../model/scaffold";
import type { DialectId } from "../../../model/schema";
import { isDecimal } from "../../../model/schema";
import { loadedAs } from "../columns/loaded-values";
import { object } from "../../options";
import { typeOption } from "../spelling/column-types";
import { fromOrm, type ScaffoldContext } from "./context";

interface ColumnType {
  choice: PropertyType;
  /** The TypeScript type. */
  holds: string;
  decorator: string;
}

const mysql = "varchar text int bigint decimal double boolean datetime date time enum json blob";
const offered: Record<DialectId, string> = {
  sqlite: "varchar text integer real boolean datetime date simple-enum simple-json blob",
  postgres: "varchar text integer bigint numeric float8 boolean timestamptz timestamp date time uuid enum jsonb bytea",
  mysql,
  mariadb: mysql,
};
const portable = "varchar text int float boolean Date date simple-enum simple-json";

const documents = /json/;
const bytes = /^(blob|bytea)$/;

const automatic = [
  ["CreateDateColumn", "createdAt", "Date", "Creation time", "Set on insert"],
  ["UpdateDateColumn", "updatedAt", "Date", "Update time", "Set on every save"],
  ["DeleteDateColumn", "deletedAt", "Date | null", "Deletion time", "Set by a soft delete"],
  ["VersionColumn", "version", "number", "Version", "Counts up on every save"],
] as const;

function holdsOf(type: string, dialect: DialectId | undefined): string {
  if (documents.test(type)) return "Record<string, unknown>";
  return bytes.test(type) ? "Buffer" : (loadedAs(type, dialect ?? "sqlite") ?? "string");
}

function takenBy(type: string, { info, driver }: ScaffoldContext): PropertyType["takes"] {
  if (type.endsWith("enum")) return ["values", "nullable"];
  // MySQL indexes no value of unbounded length.
  const isUnbounded = type === "text" && (driver.uniquesAreIndexes || !info.dialect);
  if (isUnbounded || type === "boolean" || documents.test(type) || bytes.test(type)) return ["nullable"];
  const size = type === "varchar" ? (["length"] as const) : isDecimal(type) ? (["precision"] as const) : [];
  return [...size, "nullable", "unique"];
}

export function columnTypes(context: ScaffoldContext): ColumnType[] {
  const { dialect } = context.info;
  return [
    ...(dialect ? offered[dialect] : portable).split(" ").map((id): ColumnType => {
      const holds = holdsOf(id, dialect);
      const takes = takenBy(id, context);
      const description = takes.includes("values") ? "one of a list" : holds;
      return { holds, decorator: "Column", choice: { id, label: id, description, group: "column", takes } };
    }),
    ...automatic.map(([decorator, name, holds, label, description]): ColumnType => {
      return { holds, decorator, choice: { id: name, name, label, description, group: "automatic", takes: [] } };
    }),
  ];
}

export function columnTypeOf({ type }: NewProperty, context: ScaffoldContext): ColumnType | undefined {
  return columnTypes(context).find(({ choice }) => choice.id === type);
}

/** The type is always written out, since not every compiler emits decorator metadata. */
export function propertyMember(property: NewProperty, context: ScaffoldContext): NewMember {
  const { name, type, length, precision, scale, values, nullable, unique } = property;
  const column = columnTypeOf(property, context);
  if (!column) {
    const embedded = refOf(type);
    const args: Expression[] = [{ kind: "thunk", returns: embedded }];
    return { name, type: [embedded], decorators: [{ ...fromOrm("Column"), args }] };
  }
  const { choice, holds, decorator } = column;
  if (choice.group === "automatic") return { name, type: [holds], decorators: [{ ...fromOrm(decorator), args: [] }] };
  const options = object({
    type: typeOption(type),
    ...(length !== undefined && { length }),
    ...(precision !== undefined && { precision, scale: scale ?? 0 }),
    ...(values && { enum: { kind: "array", items: values } }),
    ...(nullable && { nullable }),
    ...(unique && { unique }),
  });
  const held: TypeText = values?.flatMap((literal) => [" | ", { literal }]).slice(1) ?? [holds];
  return {
    name,
    type: nullable ? [...held, " | null"] : held,
    decorators: [{ ...fromOrm(decorator), args: [options] }],
  };
}
