/** The names of tables, columns and constraints. */
import { createHash } from "node:crypto";
import type { ColumnProperty, Embedding, Entity, Property } from "../../../model/entity";
import { isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { option, primitiveOf, textOf, textOption } from "../../../model/values";
import type { ConstraintKind } from "../naming";
import { columnNameOptions } from "../read/members";
import { namesIn } from "../read/options";
import { setting, type SchemaContext } from "./context";

export interface TableName {
  name: Maybe<string>;
  schema: Maybe<string | undefined>;
}

export function tableNameOf(context: SchemaContext, entity: Entity): TableName {
  const root = context.rootOf(entity);
  const name = root.tableName?.value ?? context.naming("classToTableName", root.name);
  return qualified(context, name, textOption(root.options, "schema"));
}

/** A name with a dot holds its schema. `*` stands for whichever schema the application picks. */
export function qualified(context: SchemaContext, name: Maybe<string>, own: Maybe<string | undefined>): TableName {
  const [, prefix, bare] = (own === undefined && !isUnknown(name) && /^([^.]+)\.(.+)$/.exec(name)) || [];
  const schema = prefix ?? (own === "*" ? undefined : own) ?? textOf(context.options.entries.get("schema"));
  const { hasSchemas, defaultSchema } = context.platform;
  return { name: bare ?? name, schema: hasSchemas && schema !== defaultSchema ? schema : undefined };
}

export function columnNameOf(context: SchemaContext, property: ColumnProperty): Maybe<string> {
  return within(context, property.embeddedIn, property.columnName?.value, storedName(property));
}

/** Before the naming strategy: the property's name, or that of the accessor that stands for it. */
export function storedName({ name, options, member }: Property): string {
  const accessor = textOf(options.entries.get("accessor"));
  return member.kind === "field" && typeof accessor === "string" && accessor !== "true" ? accessor : name;
}

function within(
  context: SchemaContext,
  embeddedIn: Embedding[],
  written: Maybe<string> | undefined,
  name: string,
): Maybe<string> {
  return mapKnown(prefixOf(context, embeddedIn), (prefix) =>
    written === undefined
      ? context.naming("propertyToColumnName", prefix + name)
      : mapKnown(written, (known) => prefix + known),
  );
}

/** What the embeddables put before the names of their columns. */
export function prefixOf(context: SchemaContext, embeddedIn: Embedding[], isParent = false): Maybe<string> {
  const embedding = embeddedIn.at(-1);
  if (!embedding) return "";
  const outer = embeddedIn.slice(0, -1);
  const prefix = primitiveOf(option(embedding.options, "prefix")) ?? true;
  if (isUnknown(prefix)) return prefix;
  if (prefix === true) {
    const written = mapKnown(namesIn(embedding, ...columnNameOptions), (names) => names?.[0]);
    return mapKnown(within(context, outer, written, embedding.name), (name) => `${name}_`);
  }
  // MikroORM looks only one embeddable further out.
  const before = isParent ? "" : prefixOf(context, outer, true);
  if (prefix === false) return before;
  const usual = context.isV7 ? "relative" : "absolute";
  const mode =
    textOption(embedding.options, "prefixMode") ?? textOf(setting(context, "embeddables", "prefixMode")) ?? usual;
  return mapKnown(mode, (known) =>
    known === "absolute" ? String(prefix) : mapKnown(before, (text) => text + String(prefix)),
  );
}

export function constraintName(
  context: SchemaContext,
  table: Maybe<string>,
  columns: Maybe<string[]>,
  kind: ConstraintKind,
): Maybe<string> {
  const { platform, isV7 } = context;
  return mapKnown(context.naming("indexName", table, columns, kind), (name) => {
    if (name.length <= platform.longestName) return name;
    // Version 6 leaves a check's name to the database, which cuts it.
    if (!isV7 && kind === "check") return name.slice(0, platform.longestName);
    const suffix = isV7 && kind === "primary" ? "pkey" : kind;
    return mapKnown(
      hashOf(context, name),
      (hash) => `${name.slice(0, platform.longestName - 8 - kind.length)}_${hash.slice(0, 5)}_${suffix}`,
    );
  });
}

function hashOf({ isV7, options }: SchemaContext, text: string): Maybe<string> {
  if (!isV7) {
    const algorithm = textOf(options.entries.get("hashAlgorithm"));
    return mapKnown(algorithm, (known) =>
      createHash(known === "sha256" ? known : "md5")
        .update(text)
        .digest("hex"),
    );
  }
  // FNV-1a over UTF-16 units.
  let hash = 0xcbf29ce484222325n;
  for (let index = 0; index < text.length; index++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(index))) * 0x100000001b3n);
  return hash.toString(16).padStart(16, "0");
}
