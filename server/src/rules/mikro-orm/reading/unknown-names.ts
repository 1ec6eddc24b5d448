/** What the rules on the names in queries share. */
import { letters } from "../../../diff/names";
import { textAt } from "../../../flow/tree";
import type { Fix } from "../../../model/finding";
import { escapeRegExp } from "../../../model/names";
import { propertiesIn } from "../../../orm/lookup";
import { mayBeColumn, namesIn } from "../../../orm/mikro-orm/usage/finds/lookup";
import type { Key } from "../../../orm/mikro-orm/usage/finds/names";
import type { UsageContext } from "../../../orm/usage";
import { nearest } from "../../nearest";
import { didYouMean, offer, type RuleFinding } from "../../rule";
import { renameKey } from "../../shared/rename-key";

export function isUnknownProperty(context: UsageContext, key: Key): boolean {
  const { found, role, scope, alias, home, name } = key;
  if (found.kind !== "missing") return false;
  const takesColumns = scope.prefix === "" && (alias !== undefined || /^(where|values|field|sql)$/.test(role));
  if (takesColumns && mayBeColumn(context, scope.mapped, name)) return false;
  // A builder's selection may give a name of its own.
  const given = new RegExp(`(\\bas\\W+|,\\s*["'])${escapeRegExp(name)}\\b`, "i");
  return !home.builder?.steps.some(
    ({ method, args }) =>
      /^(select|addSelect|withSubQuery)$/.test(method) &&
      args.some(
        ({ at }, index) => given.test(`${index > 0 ? "," : ""}${textAt(context.code, at)}`) && at.end <= key.at.start,
      ),
  );
}

export function changeTo(context: UsageContext, key: Pick<Key, "name" | "at" | "entry">, names: string[]): Fix[] {
  return names.flatMap((name) => offer(`Change to ${name}`, renameKey(context, key, name)));
}

export function unknownProperty(context: UsageContext, key: Key, outcome: string): RuleFinding {
  const { scope, name, role, at } = key;
  const { entity } = scope.mapped;
  const path = scope.prefix + name;
  const problem = entity.members.some((member) => member.name === path)
    ? `\`${entity.name}.${path}\` is not mapped.`
    : `\`${entity.name}\` has no property \`${path}\`.`;
  // A relation is compared with its key, so it stands for `ownerId`.
  const owners = propertiesIn(scope).filter(
    (each) => each.kind === "relation" && `${letters(each.name)}id` === letters(name),
  );
  const offered = namesIn(scope, ({ kind }) => kind === "relation" || (role !== "populate" && role !== "join"));
  const names = owners.length > 0 ? owners.map((each) => each.name) : nearest(name, offered, (each) => each);
  return {
    severity: "error",
    message: `${problem} ${outcome}${didYouMean(names[0])}`,
    at,
    fixes: changeTo(context, key, names),
  };
}
