/** Editor help in MikroORM's paths, conditions and builders. */
import type { Property } from "../../../model/entity";
import type { Hover } from "../../../model/information";
import { contains, type Span } from "../../../model/span";
import { ifKnown } from "../../../model/unknown";
import { propertiesIn, tableMatesOf } from "../../../orm/lookup";
import { ormCallsIn } from "../../../orm/mikro-orm/usage/calls";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { Key } from "../../../orm/mikro-orm/usage/finds/names";
import type { UsageContext } from "../../../orm/usage";
import { describeProperty } from "../../hover-property";
import { columnsFor } from "../../mapped";
import { code, paragraphs } from "../../markdown";
import type { Mention } from "../../navigation/mentions";
import { describeAlias, nameSpanOf, type QueryHelp, type SubjectOf } from "../shared";
import { aliasAt, localNameAt } from "./aliases";
import { completeQuery } from "./complete";

export const mikroOrmQueryHelp: QueryHelp = { complete: completeQuery, hover, mentions, localName: localNameAt };

/** The properties that a name stands for: one, those of an embeddable, or the one whose column it is. */
function propertiesNamed({ scope, name, role }: Key): Property[] {
  const { entity, unit } = scope.mapped;
  const all = [
    ...propertiesIn(scope),
    ...tableMatesOf(scope.mapped)
      .slice(1)
      .flatMap(({ properties }) => properties),
  ];
  const named = all.filter(({ path }) => `${path}.`.startsWith(`${scope.prefix}${name}.`));
  if (named.length > 0 || !/^(sql|field|where|orderBy)$/.test(role))
    return named.filter((each, index) => named.findIndex(({ path }) => path === each.path) === index);
  return entity.properties.filter((each) =>
    columnsFor(entity, each, unit).some((column) => ifKnown(column.name) === name),
  );
}

function hover(context: UsageContext, cursor: Span, subjectOf: SubjectOf): Hover | undefined {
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

function mentions(context: UsageContext): Mention[] {
  const ofProperties = namesInQueries(context).keys.flatMap((key): Mention[] => {
    const { at, name, entry, role, scope, isSpeltOut } = key;
    const [property] = propertiesNamed(key);
    if (!property) return [];
    const members = [...property.embeddedIn.map(({ member }) => member), property.member];
    const declaration = (role !== "sql" && members[scope.prefix.split(".").length - 1]) || property.member;
    const form = !isSpeltOut || entry?.shorthand ? "hidden" : role === "sql" ? "column" : entry ? "key" : "string";
    return [{ at: nameSpanOf(entry) ?? at, text: name, declaration, form, startsPath: false }];
  });
  const ofEntities = ormCallsIn(context).flatMap(({ target, mapped }): Mention[] => {
    const at = target?.kind === "text" ? nameSpanOf(target) : undefined;
    if (!at || !mapped) return [];
    return [{ at, text: mapped.entity.name, declaration: mapped.entity, form: "string", startsPath: false }];
  });
  return [...ofProperties, ...ofEntities];
}
