/** What an alias or a name in a query stands for. */
import type { Hover } from "../../../model/information";
import { contains, type Span } from "../../../model/span";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { UsageContext } from "../../../orm/usage";
import { describeProperty } from "../../hover-property";
import { code, paragraphs } from "../../markdown";
import { describeAlias, type SubjectOf } from "../shared";
import { aliasAt } from "./aliases";
import { propertiesNamed } from "./mentions";

export function hoverInQuery(context: UsageContext, cursor: Span, subjectOf: SubjectOf): Hover | undefined {
  const found = aliasAt(context, cursor);
  if (found) {
    const { name, mapped, joined, step } = found.alias;
    const side = step?.method.startsWith("left") ? "Left" : "Inner";
    const markdown = describeAlias(name, mapped, [
      joined && `${side} join along ${code(`${joined.from.mapped?.entity.name}.${joined.relation.path}`)}`,
      joined && (step!.method.endsWith("AndSelect") ? "Populated" : "Not populated"),
    ]);
    return { at: found.at, markdown };
  }
  // A shorthand is a variable too, which is the compiler's business.
  const key = namesInQueries(context).keys.find(
    ({ at, isSpeltOut, entry }) => isSpeltOut && !entry?.shorthand && contains(at, cursor),
  );
  const sections = (key ? propertiesNamed(key) : []).map((property) => {
    const { mapped } = key!.scope;
    return paragraphs([code(`${mapped.entity.name}.${property.path}`), describeProperty(property, subjectOf(mapped))]);
  });
  return key && sections.length > 0 ? { at: key.at, markdown: paragraphs(sections) } : undefined;
}
