import { isAlways, mayBeAbsent } from "../../../flow/absence";
import { removingEntry } from "../../../flow/layout";
import { throughVariables, wholeOf } from "../../../flow/tree";
import type { Call, CodeNode } from "../../../model/code";
import type { Fix, Severity } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { absenceReader } from "../../../orm/absence";
import { hasJoinColumns, mainTable } from "../../../orm/entities";
import { pathOf } from "../../../orm/lookup";
import { mappedAs } from "../../../orm/mikro-orm/usage/entities";
import { findsOneRow, writesRows } from "../../../orm/mikro-orm/usage/finds/finds";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { Condition, Key } from "../../../orm/mikro-orm/usage/finds/names";
import { mayBeOverridden } from "../../../orm/mikro-orm/usage/finds/written";
import type { UnitModel } from "../../../orm/unit-model";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { onlyIfDefined, throwFirst } from "../../shared/undefined-fixes";
import { using } from "./examples";

const setting = "ignoreUndefinedInQuery";

export const whereUndefined: UsageRule = {
  id: "where-undefined",
  orm: "mikro-orm",
  summary: "A condition may be `undefined`.",
  page: {
    explanation: `MikroORM does not leave such a condition out: it compares with NULL. An optional filter then finds nothing, and
\`$in\`, \`$and\` and \`$or\` throw. It is a hint where NULL may be what is meant, and where a lookup merely finds no row.

With \`${setting}\` the condition is left out. Then only a \`nativeUpdate\` or \`nativeDelete\` that it leaves
with no condition is reported, as that changes every row.

The fixes add the condition only when there is a value, or throw first.`,
    wrong: using("callName?: string", "return em.find(Dog, { callName });"),
    right: using("callName?: string", "return em.find(Dog, callName === undefined ? {} : { callName });"),
  },
  check(context) {
    const reader = absenceReader(context, mappedAs);
    return namesInQueries(context).conditions.flatMap((condition) => {
      const { entry, key } = condition;
      if (key?.found.kind === "missing" || isNeverMissing(context, entry.value)) return [];
      const always = isAlways("undefined", entry.value);
      if (!(always || mayBeAbsent(reader, "undefined", entry.value, callOf(condition))) || mayBeOverridden(entry))
        return [];
      return findingFor(context, condition, always) ?? [];
    });
  },
};

/** `id ?? undefined`, where the type of `id` leaves no room for it. */
function isNeverMissing(context: UsageContext, value: CodeNode): boolean {
  const type = value.kind === "binary" && value.operator === "??" ? context.typeOf(value.left) : undefined;
  return type?.kind === "keyword" && /^(string|number|boolean|bigint)$/.test(type.name);
}

function callOf({ home }: Condition): Call {
  return (home.find ?? home.step).call;
}

/** Undefined where it is not known. */
function ignoresUndefined({ environment }: UnitModel): boolean | undefined {
  const options = environment.options();
  if (options.entries.has(setting)) return ifKnown(flagOption(options, setting));
  // Options that are out of sight can have it only if some file does.
  return (options.rest || options.entries.size === 0) && environment.mentions(setting) ? undefined : false;
}

function findingFor(context: UsageContext, condition: Condition, always: boolean): RuleFinding | undefined {
  const { entry, key, home } = condition;
  const { mapped } = home.find ?? home.builder.source;
  const [ignores, ...others] = (mapped?.units ?? context.units).map(ignoresUndefined);
  if (ignores === undefined || others.some((other) => other !== ignores)) return undefined;
  const outcome = ignores ? whenLeftOut(condition) : whenCompared(condition, always);
  if (!outcome) return undefined;
  const operator = entry.key.startsWith("$") ? `\`${entry.key}\` ` : "";
  const on = key ? ` on \`${rootOf(key).scope.mapped.entity.name}.${pathOf(key)}\`` : "";
  const state = always ? "is `undefined`. MikroORM" : "may be `undefined`. MikroORM then";
  return {
    severity: outcome[0],
    message: `The ${operator}condition${on} ${state} ${outcome[1]}.`,
    at: wholeOf(entry.value),
    fixes: fixesFor(context, condition, always),
  };
}

type Outcome = [Severity, string];

function rootOf(key: Key): Key {
  return key.outer ? rootOf(key.outer) : key;
}

function isAlone(entry: CodeNode | undefined): boolean {
  const object = entry?.parent;
  if (object?.kind !== "object" || object.entries.length > 1 || object.parent?.kind === "spread") return false;
  const outer = object.parent;
  return outer?.kind === "entry" ? outer.key === "where" || isAlone(outer) : outer?.kind !== "array";
}

function whenLeftOut({ entry, key, home: { find } }: Condition): Outcome | undefined {
  const isAll = find && writesRows(find) && entry === key?.entry && !key.outer && entry.parent === find.where;
  return isAll && isAlone(entry) ? ["warning", `leaves it out, so \`${find.method}\` reaches every row`] : undefined;
}

function whenCompared({ entry, key, home: { find }, operators }: Condition, always: boolean): Outcome | undefined {
  if (/^\$(in|nin|and|or)$/.test(entry.key)) return [always ? "error" : "warning", "makes a query that fails"];
  if (/^\$(gte?|lte?|i?like)$/.test(entry.key)) return ["warning", "compares with NULL, which no row passes"];
  const isEquality = !entry.key.startsWith("$") || entry.key === "$eq";
  if (!key || !isEquality || operators.some((each) => !/^\$(eq|and|or|some)$/.test(each))) return undefined;
  // Code that spells `undefined` out for one case means to leave the condition out.
  const isMeant = !always && throughVariables(entry.value).kind === "conditional";
  if (mayHoldNull(key)) return [isMeant ? "warning" : "hint", "matches only the rows where it is NULL"];
  const isFilter = find === undefined || !(findsOneRow(find) || writesRows(find));
  const isWrong = (always || isMeant || isFilter) && !operators.includes("$or");
  return [isWrong ? "warning" : "hint", "compares with NULL, which no row passes"];
}

function mayHoldNull({ found, scope, outer }: Key): boolean {
  if (outer && mayHoldNull(outer)) return true;
  if (found.kind !== "column" && found.kind !== "relation") return true;
  const { property } = found;
  if (property.kind === "relation" && !hasJoinColumns(property)) return true;
  const { entity, unit } = scope.mapped;
  const columns = mainTable(entity, unit)?.columns;
  return columns?.find(({ origin }) => origin?.property?.path === property.path)?.nullable !== false;
}

function fixesFor({ code }: UsageContext, { entry, home: { find, builder } }: Condition, always: boolean): Fix[] {
  const writes = find ? writesRows(find) : builder.steps.some(({ method }) => /^(update|delete)$/.test(method));
  const isLookup = find !== undefined && findsOneRow(find);
  // A write, or the search for one row, must not lose its condition, and an operator must not stay behind empty.
  const isLast = entry.parent?.kind === "object" && entry.parent.entries.length === 1;
  const isNested = entry.parent?.parent?.kind === "array" || entry.parent?.parent?.kind === "entry";
  const mayGo = !writes && !(isLast && (isLookup || (isNested && entry.key.startsWith("$"))));
  if (always) return offer("Remove the condition", mayGo ? [removingEntry(code, entry)] : undefined);
  const optional = offer("Add the condition only when it is defined", mayGo ? onlyIfDefined(code, entry) : undefined);
  const guard = offer("Throw when it is undefined", throwFirst(code, entry));
  return isLookup ? [...guard, ...optional] : [...optional, ...guard];
}
