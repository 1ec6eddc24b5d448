import { append, insertAt, stepBefore } from "../../../flow/rewrite";
import { entryOf, hasHiddenKeys, wholeOf } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { CodeNode } from "../../../model/code";
import { buildersIn, type Builder } from "../../../orm/typeorm/usage/builders";
import { findsIn, findsOneRow, type Find } from "../../../orm/typeorm/usage/finds/finds";
import { literalOf } from "../../../orm/typeorm/usage/finds/written";
import { isAtLeast } from "../../../orm/versions";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { dogWith, using } from "../dog-examples";

const example = (call: string): string => using(dogWith(), "reset(dogs: Repository<Dog>)", `await dogs.${call};`);

export const criteriaMissing: UsageRule = {
  id: "criteria-missing",
  summary: "A write or `findOne` has no condition.",
  orm: "typeorm",
  page: {
    explanation:
      "| Code | What happens | Fix |\n| --- | --- | --- |\n" +
      "| `update`, `delete`, `softDelete` or `restore` with `{}` | Throws. Before 0.3.23 it changes every row | " +
      "`updateAll` or `deleteAll`, from 0.3.24 |\n" +
      "| `findOne` with no `where` | Throws | `where: {}`, if any row will do |\n" +
      "| A builder that updates or deletes with no `where` | Changes every row. That is often meant, so it is a " +
      'hint | `where("1 = 1")` says so |',
    wrong: example("delete({})"),
    right: example("deleteAll()"),
  },
  check: (context) => [
    ...findsIn(context).flatMap((find) =>
      findsOneRow(find) ? checkFindOne(context, find) : checkWrite(context, find),
    ),
    ...buildersIn(context).flatMap((builder) => checkBuilder(context, builder)),
  ],
};

function checkFindOne({ code }: UsageContext, { options, method, source }: Find): RuleFinding[] {
  const object = options && literalOf(options);
  if (object?.kind !== "object" || hasHiddenKeys(object) || entryOf(object, "where")) return [];
  // Keys of the entity are how 0.2 took its conditions.
  const isOptions = object.entries.every((entry) => entry.kind === "entry" && optionName.test(entry.key!));
  const { start, end } = wholeOf(options!);
  return [
    {
      severity: "error",
      message: `\`${method}\` has no \`where\`, so it throws.`,
      at: source!.methodAt,
      fixes: isOptions
        ? offer("Take any row with where: {}", append(code, object, [["where: {}"]]))
        : offer("Move the conditions into where", [insertAt(code, start, "{ where: "), insertAt(code, end, " }")]),
    },
  ];
}

const optionName =
  /^(select|relations|relationLoadStrategy|join|order|cache|lock|withDeleted|load\w+|transaction|comment|take|skip)$/;

function isEmpty(node: CodeNode): boolean {
  return (node.kind === "object" && node.entries.length === 0) || (node.kind === "array" && node.items.length === 0);
}

function checkWrite(context: UsageContext, find: Find): RuleFinding[] {
  const { criteria, method, mapped } = find;
  const given = criteria && literalOf(criteria);
  if (!given || !isEmpty(given)) return [];
  const units = mapped?.units ?? context.units;
  // These two were late to check their conditions.
  if (/crement$/.test(method) && !units.every(({ info }) => isAtLeast(info, 0, 3, 31))) return [];
  const throws = given.kind === "array" || units.every(({ info }) => isAtLeast(info, 0, 3, 23));
  const rows = mapped ? `every \`${mapped.entity.name}\`` : "every row";
  const outcome = throws ? "so it throws" : `so it changes ${rows}. Later versions of TypeORM throw`;
  const hasAll = /^(update|delete)$/.test(method) && units.every(({ info }) => isAtLeast(info, 0, 3, 24));
  return [
    {
      severity: throws ? "error" : "warning",
      message: `\`${method}\` has no condition, ${outcome}.`,
      at: criteria.at,
      fixes: offer(`Change to ${method}All`, hasAll && given.kind === "object" ? forAll(find) : undefined),
    },
  ];
}

function forAll({ source, criteria, call, method }: Find): SourceChange[] | undefined {
  if (source?.on === "record-class") return undefined;
  const index = call.args.indexOf(criteria!);
  const [before, after] = [call.args[index - 1], call.args[index + 1]];
  const own = wholeOf(criteria!);
  if (!before && !after)
    return [
      { kind: "replace", at: { ...own, start: source!.methodAt.start, end: call.at.end }, code: `${method}All()` },
    ];
  const at = after ? { ...own, end: wholeOf(after).start } : { ...own, start: wholeOf(before!).end };
  return [
    { kind: "replace", at: source!.methodAt, code: `${method}All` },
    { kind: "replace", at, code: "" },
  ];
}

function checkBuilder({ code }: UsageContext, { kind, open, steps, runs, main }: Builder): RuleFinding[] {
  const writes = kind === "update" || kind === "delete" || kind === "soft-delete";
  if (!writes || open || steps.some(({ method }) => /where|^limit$/i.test(method))) return [];
  const rows = main?.mapped ? `every \`${main.mapped.entity.name}\`` : "every row";
  return runs.map(({ call, methodAt }) => ({
    severity: "hint",
    message: `The builder has no condition, so it ${kind === "delete" ? "deletes" : "changes"} ${rows}.`,
    at: methodAt,
    fixes: offer("Say that every row is meant", stepBefore(code, call, "where(", { literal: "1 = 1" }, ")")),
  }));
}
