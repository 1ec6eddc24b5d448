/** Links the names in paths, conditions and builders to what they stand for. */
import type { Property } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { propertiesIn, tableMatesOf } from "../../../orm/lookup";
import { ormCallsIn } from "../../../orm/mikro-orm/usage/calls";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { Key } from "../../../orm/mikro-orm/usage/finds/names";
import type { UsageContext } from "../../../orm/usage";
import { columnsFor } from "../../mapped";
import type { Mention } from "../../navigation/mentions";
import { membersOnPath } from "../../navigation/places";
import { nameSpanOf } from "../shared";

/** The properties that a name stands for: one, those of an embeddable, or the one whose column it is. */
export function propertiesNamed({ scope, name, role }: Key): Property[] {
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

export function mentionsInQueries(context: UsageContext): Mention[] {
  const ofProperties = namesInQueries(context).keys.flatMap((key): Mention[] => {
    const { at, name, entry, role, scope, isSpeltOut } = key;
    const [property] = propertiesNamed(key);
    if (!property) return [];
    const members = membersOnPath(property);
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
