/** Classes and instances of `Type`: MikroORM's own, and the project's as far as `getColumnType` can be followed. */
import type { ColumnProperty } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import { isUnknown, type Maybe } from "../../../model/unknown";
import { asOptions, numberOption, whyUnknown } from "../../../model/values";
import { apiName } from "../packages";
import { mappedTypes, type MappedType, type Size } from "../platforms/platform";
import type { SchemaContext } from "./context";

const platformMethods: Record<string, MappedType | undefined> = { varchar: "string", char: "character" };

function typeNamed(name: string | undefined): MappedType | undefined {
  const key = /^(?:types|t)\.(\w+)$|^(\w+)Type$/.exec(name ?? "");
  return mappedTypes.find((type) => type.toLowerCase() === (key?.[1] ?? key?.[2])?.toLowerCase());
}

export function builtInType(value: Value): MappedType | undefined {
  const source = value.kind === "external" ? value : value.kind === "call" ? value.callee : undefined;
  return source && typeNamed(apiName(source));
}

export function customDeclaration(
  context: SchemaContext,
  { options }: ColumnProperty,
  type: Value,
  size: Size,
): Maybe<string> {
  const { declarations } = context.platform;
  const { at } = type;
  const source = type.kind === "external" ? type : type.kind === "call" ? type.callee : undefined;
  if (source && apiName(source) === "FullTextType") return "tsvector";
  if (type.kind !== "class" && type.kind !== "instance") return whyUnknown(type);

  const instance: Value = type.kind === "class" ? { kind: "instance", ref: type.ref, args: [], at } : type;
  const sizes = new Map([...options.entries].filter(([key]) => key in size));
  const result = context.source.callMethod(instance, "getColumnType", [
    { kind: "object", entries: sizes, at },
    { kind: "parameter", path: [], at },
  ]);
  if (result.kind === "literal" && typeof result.value === "string") return result.value;
  if (result.kind === "call") {
    const base = /^(\w+)\.getColumnType$/.exec(apiName(result.callee) ?? "")?.[1];
    const inherited = base === "Type" ? "text" : typeNamed(base);
    if (inherited) return declarations[inherited](size);
  }
  const [asked, next] =
    result.kind === "unknown" && result.fluent?.from.kind === "parameter" ? result.fluent.calls : [];
  const key = /^get(\w+?)(?:Type)?DeclarationSQL$/.exec(asked?.name ?? "")?.[1]?.toLowerCase() ?? "";
  const mapped = platformMethods[key] ?? typeNamed(`t.${key}`);
  if (!asked || next || !mapped) return whyUnknown(result);
  const [given] = asked.args;
  if (given?.kind === "literal") return declarations[mapped]({ length: given.value as number | undefined });
  const [length, precision, scale] = Object.keys(size).map((name) => numberOption(asOptions(given, at), name));
  return [length, precision, scale].find(isUnknown) ?? declarations[mapped]({ length, precision, scale } as Size);
}
