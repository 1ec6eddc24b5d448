/** Aliases, properties and parameters inside a builder's strings. */
import { hole } from "../../../flow/text";
import { textAt } from "../../../flow/tree";
import type { Completion } from "../../../model/information";
import { targetEntity } from "../../../orm/entities";
import type { Builder } from "../../../orm/typeorm/usage/builders";
import { aliasNamed, scopesOf } from "../../../orm/typeorm/usage/builders/aliases";
import { isSql, type Fragment } from "../../../orm/typeorm/usage/builders/fragments";
import { joinableFrom, meaningOf, usableIn } from "../../../orm/typeorm/usage/builders/meanings";
import { queriesIn } from "../../../orm/typeorm/usage/builders/parameters";
import { hasNoAliases } from "../../../orm/typeorm/usage/builders/references";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { fragmentAt } from "./cursor";
import { detailOf } from "../shared";

type Item = Pick<Completion, "label" | "kind" | "detail">;

const letter = String.raw`[\p{L}\p{N}_$]`;
const lastName = new RegExp(`((?:(?:${letter}|${hole})+\\.)*)(${letter}*)$`, "u");
const restOfWord = new RegExp(`^${letter}*`, "u");
/** Others would need escapes that depend on the string. */
const plain = new RegExp(`^(${letter}|\\.)+$`, "u");

export function completeQuery(context: UsageContext, offset: number): Completion[] {
  const found = fragmentAt(context, offset);
  if (!found) return [];
  const { builder, fragment, index } = found;
  const { built, sql } = fragment;
  const isQuoted = sql.strings.some(({ start, end }) => start < index && index < end);
  if (isQuoted || sql.comments.some(({ start, end }) => start < index && index <= end)) return [];

  const lead = built.text.slice(0, index);
  const [name = "", path = "", typed = ""] = lastName.exec(lead) ?? [];
  const before = lead.slice(0, index - name.length);
  const at = built.spanOf(index - typed.length, index + restOfWord.exec(built.text.slice(index))![0].length);
  const items = /(?<!:):(\.\.\.)?$/.test(before)
    ? parameters(context, builder, fragment, index)
    : /[:."`]$/.test(before) || /^\d/.test(name)
      ? []
      : names(builder, fragment, path, before.length);
  const distinct = new Map(items.filter(({ label }) => plain.test(label)).map((item) => [item.label, item]));
  return at ? [...distinct.values()].map((item) => ({ edit: { at, text: item.label }, ...item })) : [];
}

/** The step's own first. */
function parameters(context: UsageContext, builder: Builder, fragment: Fragment, index: number): Item[] {
  const query = queriesIn(context).findLast(({ builders }) => builders.includes(builder));
  if (!query || !isSql(fragment)) return [];
  const bound = query.bindings
    .toSorted((a, b) => Number(b.step === fragment.step) - Number(a.step === fragment.step))
    .map(({ name, value }): Item => ({
      label: name,
      kind: "parameter",
      detail: brief(textAt(context.code, value.at)),
    }));
  const used = query.uses
    .filter((use) => use.fragment !== fragment || index < use.start || index > use.end)
    .filter(({ name }) => !bound.some(({ label }) => label === name));
  return [...bound, ...used.map(({ name }): Item => ({ label: name, kind: "parameter" }))];
}

export function brief(code: string): string {
  const line = code.replace(/\s+/g, " ");
  return line.length > 60 ? `${line.slice(0, 59)}…` : line;
}

/** `path` is what is written before the word at the cursor, with its last dot, and starts at `start`. */
function names(builder: Builder, fragment: Fragment, path: string, start: number): Item[] {
  if (fragment.role === "property" || hasNoAliases(builder))
    return builder.main?.mapped ? properties(builder.main.mapped, fragment, path) : [];
  if (path === "") {
    return scopesOf(builder)
      .flatMap(({ aliases }) => aliases)
      .filter(({ step }) => isSql(fragment) || step !== fragment.step)
      .flatMap(({ name, mapped }) => (name ? [{ label: name, kind: "alias", detail: mapped?.entity.name }] : []));
  }
  const [first = ""] = path.split(".");
  const mapped = aliasNamed(builder, first === hole ? fragment.built.holes.get(start)! : first)?.mapped;
  return mapped ? properties(mapped, fragment, path.slice(first.length + 1)) : [];
}

function properties(mapped: Mapped, { role, step }: Fragment, prefix: string): Item[] {
  const { entity, unit } = mapped;
  const wantsRelation = role === "relation" || role === "mapping" || step.method === "relation";
  const offered = wantsRelation ? joinableFrom(mapped) : usableIn(mapped);
  const relation = wantsRelation ? undefined : offered.find(({ path }) => `${path}.` === prefix);
  const target = relation?.kind === "relation" ? targetEntity(relation, unit) : undefined;
  if (target)
    return target.properties
      .filter(({ path }) => meaningOf(prefix + path, entity, unit).kind === "column")
      .map(({ path }) => ({ label: path, kind: "property", detail: `The key of ${target.name}` }));
  return offered
    .filter(({ path }) => path.startsWith(prefix))
    .map((each) => ({ label: each.path.slice(prefix.length), kind: "property", detail: detailOf(each, mapped) }));
}
