/** From a property's `type`, `columnType` and what is inferred, to the SQL that MikroORM writes for its column. */
import type { ColumnProperty } from "../../../model/entity";
import type { Primitive, Value } from "../../../model/facts";
import { isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, numberOption, option, present, textOption, whyUnknown } from "../../../model/values";
import { mappedTypeOf, sized, type MappedType, type Size } from "../platforms/platform";
import { itemsIn, namesIn } from "../read/options";
import type { SchemaContext } from "./context";
import { builtInType, customDeclaration } from "./custom-types";
import { inferredItems, inferredType } from "./providers";
import { isFragment, sqlOf } from "./sql-text";
import { typeForName } from "./type-hook";

export interface ScalarType {
  /** Without what a counter or a native enum adds to it. */
  sql: string;
  /** What MikroORM takes that SQL for. */
  mapped: MappedType;
  /** The values of an enum, or of an array of them. */
  items?: Primitive[];
  isArray: boolean;
  nativeEnum?: string;
  /** Whether a key of this type counts up unless it is told not to. */
  isNumeric: boolean;
}

/** The digits after the seconds in a version that is a date. */
export const versionLength = 3;

/** MikroORM makes a text column for these, and writes any other name that it does not know into the SQL. */
const scriptTypes = /^(any|unknown|RegExp)$|[<>:"';{}]/;

export function scalarTypeOf(context: SchemaContext, property: ColumnProperty): Maybe<ScalarType> {
  const { options, decorator } = property;
  const { platform } = context;
  const written = mapKnown(namesIn(property, "columnTypes", "columnType"), (names) =>
    names?.[0]?.replace(/ generated always as .*/is, ""),
  );
  const isEnum = decorator.name === "Enum" || flagOption(options, "enum") === true;
  const given = present(option(options, "items"));
  const items = given ? itemsIn(given) : isEnum ? inferredItems(context, property) : undefined;
  const nativeEnum = textOption(options, "nativeEnumName");
  const array = flagOption(options, "array");
  const size = sizeOf(property);
  if (isUnknown(written)) return written;
  if (isUnknown(items)) return items;
  if (isUnknown(nativeEnum)) return nativeEnum;
  if (isUnknown(array)) return array;
  if (isUnknown(size)) return size;

  const stated = present(option(options, "type"));
  // MikroORM does not call a function that is given as an enum's type.
  const type = isEnum && stated?.kind === "function" ? undefined : stated;
  const said = type ? nameIn(type) : decorator.name === "Embedded" ? "json" : inferredType(context, property);
  const name = said === "any" ? typeOfDefault(context, property) : said;
  const isArray = array || (typeof name === "string" && /^array$|\[\]$/i.test(name));
  const declare = (mapped: MappedType): string => platform.declarations[mapped](size);

  /** Undefined where an enum's own type takes the place of the class's. */
  function classDeclaration(given: Value): Maybe<string> | undefined {
    const builtIn = builtInType(given);
    const holdsLists = /^(json|array|enumArray)$/.test(builtIn ?? "");
    if (isEnum && builtIn && !array && !holdsLists && builtIn !== "text") return undefined;
    const own = builtIn ? declare(builtIn) : customDeclaration(context, property, given, size as Size);
    if (!context.isV7 || !array || holdsLists) return own;
    return mapKnown(own, (sql) => (platform.hasArrays ? `${sql}[]` : declare("array")));
  }

  function declaration(): Maybe<string> {
    if (decorator.name === "Embedded") return declare("json");
    const ofClass = type && name === undefined ? classDeclaration(type) : undefined;
    if (ofClass !== undefined) return ofClass;
    if (typeof name === "string" && /^jsonb?$/i.test(name)) return declare("json");
    if (isArray && (items || context.isV7 || !array || /^array$|\[\]$/i.test(String(name)))) return declare("array");
    if (isEnum || nativeEnum)
      return declare(nativeEnum || isTextual(items as Primitive[] | undefined) ? "enum" : "tinyint");
    if (name === undefined) return unknown("the property has no type", decorator.nameAt);
    return mapKnown(name, (known) => {
      const mapped = typeForName(context, known);
      if (isUnknown(mapped)) return mapped;
      if (mapped !== "unknown" || scriptTypes.test(known)) return declare(mapped);
      return known.endsWith(")") ? known : sized(known, (size as Size).length);
    });
  }

  const takesItems = name === "enum" && (platform.enums === "type" || nativeEnum !== undefined);
  // Version 6 writes an enum of texts in its own way, whatever the column's type is said to be.
  const overrules = !context.isV7 && isEnum && !isArray && isTextual(items);
  return mapKnown(written !== undefined && !overrules ? written : declaration(), (sql) => {
    const mapped = mappedTypeOf(platform, sql);
    return {
      sql,
      mapped,
      items: isEnum || isArray || takesItems ? items : undefined,
      isArray,
      nativeEnum: platform.hasNativeEnums ? nativeEnum : undefined,
      isNumeric: platform.numeric.includes(mapped) || (typeof name === "string" && name.toLowerCase() === "number"),
    };
  });
}

/** Where reflection sees only an object, a default may tell more. */
function typeOfDefault(context: SchemaContext, { options }: ColumnProperty): Maybe<string> {
  const given = present(option(options, "default"));
  const sql = textOption(options, "defaultRaw") ?? (given && isFragment(given) ? sqlOf(context, given) : "");
  if (isUnknown(sql)) return sql;
  if (sql.startsWith("current_timestamp")) return "Date";
  if (given?.kind === "unknown") return whyUnknown(given);
  return given?.kind === "literal" && typeof given.value !== "bigint" ? typeof given.value : "any";
}

export function isTextual(items: Primitive[] | undefined): items is string[] {
  return items?.every((item) => typeof item === "string") ?? false;
}

/** Undefined for a class or an instance of `Type`. */
function nameIn(type: Value): Maybe<string | undefined> {
  if (type.kind === "literal") return String(type.value);
  if (type.kind === "external" && type.module === "global") return type.name;
  return type.kind === "unknown" ? whyUnknown(type) : undefined;
}

function sizeOf({ options, role }: ColumnProperty): Maybe<Size> {
  const [length, precision, scale] = ["length", "precision", "scale"].map((name) => numberOption(options, name));
  const isStamp = role === "version" && !options.entries.has("defaultRaw") && !options.entries.has("default");
  return (
    [length, precision, scale].find(isUnknown) ??
    ({ length: length ?? (isStamp ? versionLength : undefined), precision, scale } as Size)
  );
}
