/** Links the names in a builder's strings, and in the string paths of find options, to what they stand for. */
import { builtText, hole, type BuiltText } from "../../../flow/text";
import type { CodeNode } from "../../../model/code";
import { buildersIn } from "../../../orm/typeorm/usage/builders";
import { stringsIn } from "../../../orm/typeorm/usage/builders/fragments";
import { meaningOf } from "../../../orm/typeorm/usage/builders/meanings";
import { joinArgumentsOf } from "../../../orm/typeorm/usage/builders/methods";
import { obstaclesTo, referencesIn, type Reference } from "../../../orm/typeorm/usage/builders/references";
import { dotted, readSql, type Word } from "../../../flow/sql";
import { ormCallsIn } from "../../../orm/typeorm/usage/calls";
import { findsIn } from "../../../orm/typeorm/usage/finds/finds";
import { entriesOf } from "../../../orm/typeorm/usage/finds/written";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { alongPath, type Declaration, type Mention } from "../../navigation/mentions";

export function mentionsInQueries(context: UsageContext): Mention[] {
  return [...referencesIn(context).flatMap(ofReference), ...inFindOptions(context), ...ofEntities(context)];
}

function mentionsOf(
  { built, node }: { built: BuiltText; node: CodeNode },
  words: Word[],
  declarations: Declaration[],
  form: Mention["form"],
): Mention[] {
  return declarations.slice(0, words.length).map((declaration, index) => {
    const { text, start, end } = words[index]!;
    const at = built.spanOf(start, end);
    return { at: at ?? node.at, text, declaration, form: at ? form : "hidden", startsPath: false };
  });
}

function ofReference(reference: Reference): Mention[] {
  const { builder, fragment, qualifier, alias, path } = reference;
  // The main alias of a builder that was made elsewhere may have any name.
  const mapped = alias ? alias.mapped : builder.main?.name === undefined ? builder.main?.mapped : undefined;
  if (!mapped) return [];
  const { entity, unit } = mapped;
  const names = path.map(({ text }) => text);
  const isVerbatim = obstaclesTo(reference, unit.info).some((obstacle) => obstacle !== "unknown");
  const form = !alias ? "hidden" : isVerbatim ? "column" : "string";
  const declarations: Declaration[] = alongPath(entity, names, unit);
  if (declarations.length === 0 && path.length === 1) {
    const meaning = meaningOf(dotted(path), entity, unit);
    const member =
      fragment.role === "mapping"
        ? entity.members.find(({ name }) => name === names[0])
        : meaning.kind === "column" && meaning.property?.member;
    if (member) declarations.push(member);
  }
  // Without an alias of its own, a repository's builder goes by the entity's name.
  const isDefault = qualifier && alias && !alias.node && !alias.step && qualifier.text === entity.name;
  return [
    ...(isDefault ? mentionsOf(fragment, [qualifier], [entity], "string") : []),
    ...mentionsOf(fragment, path, declarations, form),
  ];
}

function inFindOptions(context: UsageContext): Mention[] {
  return findsIn(context).flatMap(({ mapped, options, column }) => {
    if (!mapped) return [];
    const lists = (options ? entriesOf(options) : []).filter(({ key }) => key === "relations" || key === "select");
    return [...lists.map(({ value }) => value), ...(column ? [column] : [])]
      .flatMap((node) => stringsIn(context, node))
      .flatMap((node) => inString(context, node, (names) => alongPath(mapped.entity, names, mapped.unit)));
  });
}

function inString(
  context: UsageContext,
  node: CodeNode,
  declarationsOf: (names: string[]) => Declaration[],
): Mention[] {
  const built = builtText(context, node);
  const [name, ...others] = readSql(built.text).names;
  if (!name || others.length > 0 || name.words[0]!.text.includes(hole)) return [];
  return mentionsOf({ built, node }, name.words, declarationsOf(name.words.map(({ text }) => text)), "string");
}

/** An entity that is given by its name, as in `from("User", "user")`. */
function ofEntities(context: UsageContext): Mention[] {
  const named = (node: CodeNode | undefined, mapped: Mapped | undefined): Mention[] =>
    node?.kind === "text" && mapped
      ? inString(context, node, (names) => (names.join(".") === mapped.entity.name ? [mapped.entity] : []))
      : [];
  return [
    ...ormCallsIn(context).flatMap(({ target, mapped }) => named(target, mapped)),
    ...buildersIn(context)
      .flatMap(({ aliases }) => aliases)
      .flatMap(({ step, mapped }) => named(step && (joinArgumentsOf(step)?.target ?? step.args[0]), mapped)),
  ];
}
