/** The half of `removed-in-v1` that is about code which uses entities. */
import { keyText, wrap } from "../../../flow/rewrite";
import { knownText } from "../../../flow/text";
import type { SourceChange } from "../../../model/change";
import type { Call, CodeNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import type { Span } from "../../../model/span";
import { packageName } from "../../../orm/typeorm/read/decorators";
import { ormCallOf, type OrmCall } from "../../../orm/typeorm/usage/calls";
import { findsIn } from "../../../orm/typeorm/usage/finds/finds";
import { soleKeyOf } from "../../../orm/lookup";
import { objectText } from "../../../orm/typeorm/usage/finds/paths";
import { removedFunctions, removedMethods } from "../../../orm/typeorm/usage/finds/removed";
import { type Entry } from "../../../flow/written";
import { choicesOf, entriesOf } from "../../../orm/typeorm/usage/finds/written";
import type { UsageContext } from "../../../orm/usage";
import { removedInV1 } from "../../mapping/entities/removed-in-v1";
import { offer, type RuleFinding, type UsageRule } from "../../rule";

export const removedApis: UsageRule = {
  ...removedInV1,
  check(context) {
    if (context.units.some(({ info }) => (info.ormVersion?.[0] ?? 0) < 1)) return [];
    const options = findsIn(context).flatMap(({ options }) => (options ? entriesOf(options) : []));
    const findings = [
      ...options.flatMap((entry) => checkOption(context, entry)),
      ...context.code.nodes.flatMap((node) => (node.kind === "call" ? checkCall(context, node) : [])),
    ];
    // A patch is how large applications keep what was removed.
    return findings.length > 0 && context.units.some(({ environment }) => environment.mayBePatched()) ? [] : findings;
  },
};

function removed(what: string, instead: string, at: Span, fixes: Fix[]): RuleFinding[] {
  const message = `TypeORM 1.0 removed ${what}${instead && ` in favour of ${instead}`}. The call throws.`;
  return [{ severity: "error", message, at, fixes }];
}

function checkOption(context: UsageContext, { key, keyAt, value }: Entry): RuleFinding[] {
  if (key === "join" && choicesOf(value).some(({ kind }) => kind === "object"))
    return removed("the find option `join`", "`relations` and QueryBuilder", keyAt, []);
  if (key !== "select" && key !== "relations") return [];
  return choicesOf(value).flatMap((list) => {
    if (list.kind !== "array") return [];
    const paths = list.items.map((item) => knownText(context, item)?.split("."));
    // A list in a variable may have other readers, and one side of a choice does not mend the other.
    const isRewritable = paths.every((path) => path !== undefined) && list === value;
    const fixes = isRewritable
      ? offer("Change to an object", [{ kind: "write", at: list.at, code: objectText(paths) }])
      : [];
    return removed(`lists of strings in \`${key}\``, "objects", keyAt, fixes);
  });
}

function checkCall(context: UsageContext, call: Call): RuleFinding[] {
  const { callee } = call;
  if (callee.kind !== "name" && callee.kind !== "member") return [];
  const { name } = callee;
  const at = callee.kind === "member" ? callee.nameAt : callee.at;
  const method = removedMethods.get(name);
  const source = method && ormCallOf(context, call);
  if (source && method.on.includes(source.on))
    return removed(`\`${name}\``, method.instead, at, method.renamed ? rewrite(context, source, method.renamed) : []);
  const instead = removedFunctions.get(name);
  const type = instead && context.typeOf(callee);
  const isGlobal = type && type.kind === "export" && type.module === packageName && type.name === name;
  return isGlobal ? removed(`the function \`${name}\``, instead, at, []) : [];
}

function rewrite(context: UsageContext, source: OrmCall, name: string): Fix[] {
  const renaming: SourceChange = { kind: "replace", at: source.methodAt, code: name };
  const [given] = source.args;
  if (!name.endsWith("By")) return offer(`Change to ${name}`, [renaming]);
  return offer(`Change to ${name}`, [renaming], given && asCondition(context, source, given));
}

function asCondition({ code }: UsageContext, { mapped, method }: OrmCall, given: CodeNode): SourceChange[] | undefined {
  const key = mapped && soleKeyOf(mapped.entity);
  if (!key || given.kind === "object" || given.kind === "spread") return undefined;
  const opening = ["{ ", keyText(key.name), ": "];
  return method === "findByIds"
    ? wrap(code, given, [...opening, { module: packageName, name: "In" }, "("], [") }"])
    : wrap(code, given, opening, [" }"]);
}
