/** The `alias.property` names in a builder's strings, and whether TypeORM turns each into a column. */
import { hole } from "../../../../flow/text";
import type { UnitInfo } from "../../../../model/unit";
import type { UsageContext } from "../../../usage";
import { isAtLeast } from "../../../versions";
import { aliasNamed, tableNameOf } from "./aliases";
import type { Alias, Builder } from "./builder";
import { fragmentsOf, isSql, type Fragment } from "./fragments";
import { buildersIn } from "./index";
import type { SqlName, Word } from "./sql";

export interface Reference {
  builder: Builder;
  fragment: Fragment;
  name: SqlName;
  /** A statement that writes has none before its properties. */
  qualifier?: Word;
  /** Undefined where the qualifier is no alias in sight. */
  alias?: Alias;
  /** Empty for an alias on its own. */
  path: Word[];
}

export function referencesIn(context: UsageContext): Reference[] {
  return context.once(listReferences);
}

function listReferences(context: UsageContext): Reference[] {
  return buildersIn(context).flatMap((builder) =>
    fragmentsOf(context, builder).flatMap((fragment) =>
      fragment.sql.names.flatMap((name) => (name.foreign ? [] : (referenceOf(builder, fragment, name) ?? []))),
    ),
  );
}

/** Its SQL names the table alone, and TypeORM translates bare properties in it. */
export function hasNoAliases({ kind }: Builder): boolean {
  return kind === "update" || kind === "delete" || kind === "soft-delete";
}

function referenceOf(builder: Builder, fragment: Fragment, name: SqlName): Reference | undefined {
  const [qualifier, ...path] = name.words as [Word, ...Word[]];
  const { main } = builder;
  const place = { builder, fragment, name };
  if (fragment.role === "property") return { alias: main, path: name.words, ...place };
  if (builder.kind === "insert") return undefined;
  if (hasNoAliases(builder)) {
    const isTable = path.length > 0 && main?.mapped && isSame(tableNameOf(main.mapped), qualifier.text);
    if (isTable) return { qualifier, alias: main, path, ...place };
    const isProperty = main?.mapped?.entity.properties.some((each) => each.path.split(".")[0] === qualifier.text);
    if (isProperty) return name.nested ? undefined : { alias: main, path: name.words, ...place };
    return path.length > 0 ? { qualifier, path, ...place } : undefined;
  }
  if (name.nested && isDeclaredIn(fragment, qualifier.text)) return undefined;
  const alias = aliasNamed(
    builder,
    qualifier.text === hole ? fragment.built.holes.get(qualifier.start)! : qualifier.text,
  );
  const isAlone = fragment.role === "selection" && fragment.sql.names.length === 1;
  const isQualifier = path.length > 0 || fragment.built.text[name.end] === ".";
  return isQualifier || (alias && isAlone) ? { qualifier, alias, path, ...place } : undefined;
}

function isSame(a: string | undefined, b: string): boolean {
  return a?.toLowerCase() === b.toLowerCase();
}

/** Whether the SQL has a table or alias of its own by this name. */
function isDeclaredIn({ sql, built }: Fragment, qualifier: string): boolean {
  return sql.names.some(({ words, start, end, nested }) => {
    if (!nested || built.text[end] === "." || !isSame(words.at(-1)!.text, qualifier)) return false;
    return words.length === 1 || /\b(from|join)\s+$/i.test(built.text.slice(0, start));
  });
}

/** What keeps TypeORM from translating a name. `unknown` is a neighbour that is only known at run time. */
export type Obstacle = "quotes" | "table" | "before" | "after" | "unknown";

export function obstaclesTo({ builder, fragment, name, qualifier }: Reference, unit: UnitInfo): Obstacle[] {
  if (!isSql(fragment)) return [];
  if (name.words.some(({ quoted }) => quoted)) return ["quotes"];
  if (qualifier && hasNoAliases(builder)) return ["table"];
  const [before = " ", after = " "] = [fragment.built.text[name.start - 1], fragment.built.text[name.end]];
  if (before === hole || after === hole) return ["unknown"];
  // Version 0.3 takes a tab, and a line end after the name, for a part of it.
  const [opens, closes] = isAtLeast(unit, 1) ? [/[\s=(]/, /[\s=),]/] : [/[ =(\r\n]/, /[ =),]/];
  return [...(opens.test(before) ? [] : ["before" as const]), ...(closes.test(after) ? [] : ["after" as const])];
}
