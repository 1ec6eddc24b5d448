import type { Expression, SourceChange } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import type { DialectId } from "../../../model/schema";
import { alternatives, isKeyword, valueTypes } from "../../../model/type-facts";
import type { UnitInfo } from "../../../model/unit";
import { mayBeSet } from "../../options";
import { setOptions } from "./decorators";

type Scalar = "string" | "number" | "boolean" | "bigint" | "date" | "bytes";

/** Column types by what they hold, the likeliest first. A capital marks a constructor. */
interface TypeNames extends Record<Scalar | "enum" | "json", string[]> {
  nativeArrays?: boolean;
}

/** What every driver accepts. TypeORM turns a constructor into the driver's own type. */
const portable: TypeNames = {
  string: ["varchar", "text"],
  number: ["int", "float"],
  boolean: ["Boolean"],
  bigint: ["bigint"],
  date: ["Date"],
  bytes: [],
  enum: ["simple-enum"],
  json: ["simple-json"],
};
const mysql: TypeNames = {
  ...portable,
  number: ["int", "double"],
  boolean: ["boolean"],
  date: ["datetime"],
  bytes: ["blob"],
  enum: ["enum"],
  json: ["json"],
};
const typeNames: Record<DialectId, TypeNames> = {
  sqlite: { ...portable, number: ["integer", "real"], boolean: ["boolean"], date: ["datetime"], bytes: ["blob"] },
  postgres: {
    ...mysql,
    number: ["integer", "double precision"],
    date: ["timestamp", "timestamptz"],
    bytes: ["bytea"],
    json: ["jsonb"],
    nativeArrays: true,
  },
  mysql,
  mariadb: mysql,
};

function scalarOf(type: TypeFact): Scalar | undefined {
  if (type.kind === "keyword")
    return (["string", "number", "boolean", "bigint"] as const).find((name) => name === type.name);
  if (type.kind === "enum") return type.holds === "mixed" ? undefined : type.holds;
  if (type.kind !== "external") return undefined;
  return type.name === "Date" ? "date" : type.name === "Buffer" || type.name === "Uint8Array" ? "bytes" : undefined;
}

function commonScalar(types: TypeFact[]): Scalar | undefined {
  const [first, ...others] = types.map(scalarOf);
  return others.every((other) => other === first) ? first : undefined;
}

function scalarTypes(scalar: Scalar, column: ColumnProperty, names: TypeNames): string[] {
  if (mayBeSet(column, "enum")) return names.enum;
  return mayBeSet(column, "precision") && scalar !== "date" ? ["decimal"] : names[scalar];
}

function candidates(types: TypeFact[], column: ColumnProperty, names: TypeNames): { type: string; array?: true }[] {
  const scalar = commonScalar(types);
  if (scalar) return scalarTypes(scalar, column, names).map((type) => ({ type }));
  const [only, ...others] = types;
  const element = only?.kind === "array" && others.length === 0 ? commonScalar(valueTypes(only.element)) : undefined;
  const native = element && names.nativeArrays ? scalarTypes(element, column, names).slice(0, 1) : [];
  // `simple-array` splits on commas and loads strings, so it is never the first choice.
  const packed = [...names.json, ...(element === "string" ? ["simple-array"] : [])];
  return [
    ...native.map((type) => ({ type, array: true as const })),
    ...(names.nativeArrays && mayBeSet(column, "array") ? [] : packed.map((type) => ({ type }))),
  ];
}

/** A constructor's name stands for the constructor. */
export function typeOption(type: string): Expression {
  return /^[A-Z]/.test(type) ? { kind: "reference", to: { module: "global", name: type } } : type;
}

export function columnTypeChoices(
  column: ColumnProperty,
  unit: UnitInfo,
): { label: string; changes: SourceChange[] }[] {
  const declared = column.member.annotation?.type;
  const types = declared ? valueTypes(declared) : [];
  // With a transformer, the property's type says nothing of what is stored.
  if (!declared || types.some(({ kind }) => kind === "unknown") || mayBeSet(column, "transformer")) return [];
  const needsNullable =
    alternatives(declared).some((type) => isKeyword(type, "null")) &&
    column.primary === false &&
    !column.options.entries.has("nullable");

  return candidates(types, column, unit.dialect ? typeNames[unit.dialect] : portable)
    .filter(({ type }) => type === "varchar" || !mayBeSet(column, "length"))
    .flatMap(({ type, array }) => {
      const changes = setOptions(column, {
        type: typeOption(type),
        ...(array && { array }),
        ...(needsNullable && { nullable: true }),
      });
      return changes ? [{ label: array ? `${type}[]` : type, changes }] : [];
    });
}
