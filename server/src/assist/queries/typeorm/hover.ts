/** What an alias, a property or a parameter in a builder's string stands for. */
import { textAt } from "../../../flow/tree";
import type { Hover } from "../../../model/information";
import type { Span } from "../../../model/span";
import type { Alias } from "../../../orm/typeorm/usage/builders";
import { meaningOf, relativesOf } from "../../../orm/typeorm/usage/builders/meanings";
import { dotted } from "../../../flow/sql";
import type { UsageContext } from "../../../orm/usage";
import { describeProperty } from "../../hover-property";
import { bullets, code, paragraphs } from "../../markdown";
import { brief } from "./complete";
import { targetAt, type Target } from "./cursor";
import { describeAlias, type SubjectOf } from "../shared";

export function hoverInQuery(context: UsageContext, cursor: Span, subjectOf: SubjectOf): Hover | undefined {
  const target = targetAt(context, cursor);
  if (!target) return undefined;
  const markdown =
    target.kind === "alias"
      ? describeJoined(target.alias)
      : target.kind === "parameter"
        ? describeParameter(context, target)
        : describePath(target, subjectOf);
  return markdown ? { at: target.at, markdown } : undefined;
}

const selections: Record<Alias["selected"], string | undefined> = {
  whole: "Selected",
  part: "Partly selected",
  none: "Not selected",
  unknown: undefined,
};

function describeJoined({ name, mapped, joined, step, selected }: Alias): string {
  const side = step?.method.startsWith("left") ? "Left" : "Inner";
  return describeAlias(name, mapped, [
    joined && `${side} join along ${code(`${joined.from.mapped!.entity.name}.${joined.relation.path}`)}`,
    joined && selections[selected],
  ]);
}

function describeParameter({ code: file }: UsageContext, { query, name }: Target & { kind: "parameter" }): string {
  const values = query.bindings.filter((each) => each.name === name).map(({ value }) => brief(textAt(file, value.at)));
  const unbound = query.bindsMore || query.root.runs.length === 0 ? "No value is in sight" : "It has no value";
  return paragraphs([
    `**Parameter** ${code(name)}`,
    bullets(values.length > 0 ? values.map((value) => `Bound to ${code(value)}`) : [unbound]),
  ]);
}

function describePath({ reference, length }: Target & { kind: "property" }, subjectOf: SubjectOf): string | undefined {
  const mapped = reference.alias?.mapped;
  if (!mapped) return undefined;
  const { entity, unit } = mapped;
  const path = dotted(reference.path.slice(0, length));
  const all = relativesOf(entity, unit).flatMap(({ properties }) => properties);
  const meaning = meaningOf(path, entity, unit);
  const named = all.filter((each) => `${each.path}.`.startsWith(`${path}.`));
  const shown = named.length > 0 ? named : meaning.kind === "column" && meaning.property ? [meaning.property] : [];
  const sections = shown.map((property) =>
    paragraphs([code(`${entity.name}.${property.path}`), describeProperty(property, subjectOf(mapped))]),
  );
  return paragraphs([...new Set(sections)]);
}
