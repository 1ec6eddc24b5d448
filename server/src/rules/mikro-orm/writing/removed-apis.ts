/** The half of `removed-in-v7` that is about code which uses entities. */
import { inserting, replacing } from "../../../flow/layout";
import { sourceOf, wrap } from "../../../flow/rewrite";
import { wholeOf } from "../../../flow/tree";
import type { Call, CodeOf } from "../../../model/code";
import type { Span } from "../../../model/span";
import { exportNamed, isConnection, isOrm } from "../../../orm/mikro-orm/usage/api";
import { ormCallOf, ormCallsIn, type OrmCall } from "../../../orm/mikro-orm/usage/calls";
import { awaitedBuildersIn, type AwaitedBuilder } from "../../../orm/mikro-orm/usage/writing/awaited-builders";
import { droppedMethods, getters, renamedMethods, toolOf } from "../../../orm/mikro-orm/usage/writing/removed";
import type { Changes } from "../../../orm/spelling";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { movedDecorators, removedInV7 } from "../mapping/removed-in-v7";

export const removedApis: UsageRule = {
  ...removedInV7,
  check(context) {
    const { code, units } = context;
    if (units.some(({ info }) => (info.ormVersion?.[0] ?? 0) < 7)) return [];
    const findings = [
      ...(/@(Transactional|\w+RequestContext)\(/.test(code.text) ? movedDecorators(code.file, units[0]!) : []),
      ...code.nodes.flatMap(
        (node) =>
          (node.kind === "call" && node.callee.kind === "member" && checkCall(context, node, node.callee)) || [],
      ),
      ...ormCallsIn(context).flatMap((use) => namedInString(use) ?? []),
      ...awaitedBuildersIn(context).map(awaited),
    ];
    // A patch is how large applications keep what was removed.
    return findings.length > 0 && units.some(({ environment }) => environment.mayBePatched()) ? [] : findings;
  },
};

function checkCall(context: UsageContext, call: Call, { name, nameAt, of }: CodeOf<"member">): RuleFinding | undefined {
  const removed = (instead: string, changes?: Changes): RuleFinding => ({
    severity: "error",
    message: `MikroORM 7 removed \`${name}\` in favour of ${instead}. The call throws.`,
    at: nameAt,
    fixes: offer(`Change to ${instead.replaceAll("`", "")}`, changes),
  });
  const [getter, renamed, dropped] = [getters.get(name), renamedMethods.get(name), droppedMethods.get(name)];
  if (getter && isOrm(context, of))
    return removed(`\`${getter}\``, [replacing({ ...nameAt, end: call.at.end }, getter)]);
  if (renamed && toolOf(context, of) === renamed[0])
    return removed(`\`${renamed[1]}\``, [replacing(nameAt, renamed[1])]);
  if (dropped && (ormCallOf(context, call) ?? isConnection(context, of))) return removed(dropped);
  if (name === "initSync" && exportNamed(context, of)?.endsWith("MikroORM")) {
    const head: Span = { ...nameAt, start: call.at.start };
    return removed("`new MikroORM()`", [replacing(head, `new ${sourceOf(context.code, of)}`)]);
  }
  if (name === "init" && call.args.length === 0 && exportNamed(context, of)?.endsWith("MikroORM")) {
    const message = "In MikroORM 7, `init` must be given the configuration. It no longer loads the file by itself.";
    return { severity: "warning", message, at: nameAt, fixes: [] };
  }
  const use = /^((persist|remove)AndFlush|addFilter|findByCursor)$/.test(name) ? ormCallOf(context, call) : undefined;
  if (!use) return undefined;
  if (name === "addFilter") return positionalFilter(context, use);
  if (name === "findByCursor") return positionalCursor(context, use);
  const step = name.replace("AndFlush", "");
  const changes = [replacing(nameAt, step), inserting(nameAt, call.at.end, ".flush()")];
  return use.on === "manager" ? removed(`\`${step}().flush()\``, changes) : undefined;
}

function positionalFilter({ code }: UsageContext, { args, methodAt }: OrmCall): RuleFinding | undefined {
  if (args.length < 2) return undefined;
  const keys = ["name", "cond", "entity", "default"];
  // The fourth may also be an object of more options.
  const isWritable = args.every(({ kind }) => kind !== "spread") && (args[3]?.kind ?? "literal") === "literal";
  const changes = args.flatMap((each, index) =>
    wrap(code, each, [`${index === 0 ? "{ " : ""}${keys[index]}: `], [index === args.length - 1 ? " }" : ""]),
  );
  return {
    severity: "warning",
    message: "In MikroORM 7, `addFilter` takes one object. Given these arguments, it filters nothing.",
    at: methodAt,
    fixes: offer("Change to an object", isWritable ? changes : undefined),
  };
}

function positionalCursor({ code }: UsageContext, { args, methodAt }: OrmCall): RuleFinding | undefined {
  const [where, options] = args;
  if (!where || !options) return undefined;
  const [start, end] = [wholeOf(where).start, wholeOf(options).start];
  const condition = `{ where: ${sourceOf(code, where)},`;
  const changes =
    options.kind === "object" && !options.outerAt
      ? [replacing({ ...methodAt, start, end: end + 1 }, condition)]
      : [replacing({ ...methodAt, start, end }, `${condition} ...`), inserting(methodAt, wholeOf(options).end, " }")];
  return {
    severity: "error",
    message: "In MikroORM 7, `findByCursor` takes its condition among its options. This call throws.",
    at: methodAt,
    fixes: offer("Move the condition to where", changes),
  };
}

/** Only the types have lost these, so one that is cast is meant. */
function namedInString({ target, mapped }: OrmCall): RuleFinding | undefined {
  if (!target || !mapped || target.asserted || target.kind !== "text") return undefined;
  const { name, ref } = mapped.entity;
  return {
    severity: "warning",
    message: `MikroORM 7 takes an entity's class or schema, and no longer its name. This does not compile.`,
    at: target.at,
    fixes: offer(`Change to ${name}`, [{ kind: "write", at: target.at, code: [ref] }]),
  };
}

function awaited({ value, how, runner }: AwaitedBuilder): RuleFinding {
  const outcome = how === "await" ? "`await` gives the builder itself, and the query never runs" : "`then` throws";
  return {
    severity: how === "await" ? "warning" : "error",
    message: `In MikroORM 7 a QueryBuilder is no promise, so ${outcome}.`,
    at: value.kind === "call" && value.callee.kind === "member" ? value.callee.nameAt : value.at,
    fixes: runner ? offer(`Run it with ${runner}`, [inserting(value.at, wholeOf(value).end, `.${runner}()`)]) : [],
  };
}
