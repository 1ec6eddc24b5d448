/** Writes the `finally` that a query runner needs. */
import { ancestorsOf, around, isInside, nodesIn, statementOf, wholeOf } from "../../../flow/tree";
import type { Code, CodeNode, CodeOf } from "../../../model/code";
import type { Changes } from "../../../orm/spelling";
import { isInFinalizer, type Leaks } from "../../../orm/typeorm/usage/transactions/leaks";
import { nodesOf, type Runner } from "../../../orm/typeorm/usage/transactions/runners";
import {
  inserting,
  layoutAt,
  removing,
  statementIn,
  stretchOf,
  wrapping,
  type Replacement,
} from "../../../flow/layout";

function rollbackOf({ variable }: Runner): string {
  const { name, writes } = variable;
  return `if (${name}${writes.length > 0 ? "?" : ""}.isTransactionActive) await ${name}.rollbackTransaction()`;
}

/** The statement that does nothing but make a call, perhaps on a condition. */
function statementMaking(call: CodeNode): CodeNode | undefined {
  const own = call.parent?.kind === "await" ? call.parent.parent : call.parent;
  if (own?.kind !== "statement") return undefined;
  const branch = own.parent?.kind === "block" && own.parent.statements.length === 1 ? own.parent : own;
  const guard = branch.parent?.kind === "if" && !branch.parent.otherwise ? branch.parent : undefined;
  const isPure = guard && nodesIn(guard.test).every(({ kind }) => kind !== "call");
  const whole = guard && isPure ? guard : own;
  return statementOf(whole) === whole ? whole : undefined;
}

/** Replaces every release by one in a `finally` around all uses of the runner, after a rollback if that is wanted. */
export function cleanUpInFinally(code: Code, leaks: Leaks, rollsBack: boolean, added: Replacement[] = []): Changes {
  const { runner, unreleased, unended } = leaks;
  const { made, variable, holder } = runner;
  const making = statementOf(made.call);
  const block = making.parent;
  const releases = nodesOf(runner, "release").map(statementMaking);
  if (block?.kind !== "block" || !holder.async || !releases.every((each) => each !== undefined)) return undefined;
  const uses = variable.reads.filter((read) => read.at.start > making.at.end);
  const first = block.statements[block.statements.indexOf(making) + 1];
  const last = uses.at(-1) && statementIn(block, uses.at(-1)!);
  if (!first || !last || isInFinalizer(making)) return undefined;

  const { line, step, end } = layoutAt(code, first);
  const isDisposed = variable.mode === "using";
  const lines = [
    ...(rollsBack ? [rollbackOf(runner)] : []),
    ...(isDisposed ? [] : [`await ${variable.name}.release()`]),
  ];
  const clause = `finally {${lines.map((each) => line + step + each + end).join("")}${line}}`;
  const statements = stretchOf(block, first, last);
  const kept = statements.filter((each) => !releases.includes(each));
  const final = kept.at(-1);
  if (!final) return undefined;

  const emptied = statements.flatMap((each) => nodesIn(each)).filter((each) => isEmptied(each, releases));
  const bare = emptied.filter(({ handler }) => !handler);
  const within = [
    ...releases
      .filter((each) => !emptied.some((it) => isInside(each, it.finalizer)))
      .map(({ at }) => removing(code, at)),
    ...emptied.flatMap(({ handler, at }) => (handler ? removing(code, { ...at, start: handler.at.end }) : [])),
    ...awaitedReturns(runner, statements),
    ...added,
  ];
  const causes = [...unreleased, ...(rollsBack ? unended : [])].flatMap(({ cause }) => cause ?? []);
  if (final.kind === "try" && !final.finalizer && causes.every((cause) => isInside(cause, final)) && bare.length === 0)
    return [...within, inserting(final.at, final.at.end, ` ${clause}`)];
  if (bare.some((each) => each !== final)) return undefined;
  // A `try` that is left with no clause gives way to the new one.
  const inner = bare[0]?.block.at;
  if (inner) {
    const close = code.text.slice(0, inner.end - 1).trimEnd().length;
    within.push(removing(code, { ...inner, start: final.at.start, end: inner.start + 1 }));
    within.push({ kind: "replace", at: { ...inner, start: close, end: final.at.end }, code: "" });
  }
  return [wrapping(code, statements, { opening: "try {", closing: `} ${clause}`, within, indented: inner })];
}

function isEmptied(node: CodeNode, removed: CodeNode[]): node is CodeOf<"try"> {
  return node.kind === "try" && (node.finalizer?.statements.every((each) => removed.includes(each)) ?? false);
}

/** A promise that is returned from a `try` would run on after its `finally`. */
function awaitedReturns({ variable, holder }: Runner, statements: CodeNode[]): Replacement[] {
  return statements
    .flatMap((each) => nodesIn(each, () => false))
    .flatMap((node) => (node.kind === "return" && around(node, "function") === holder && node.value) || [])
    .filter((value) => value.kind === "call" && variable.reads.some((read) => isInside(read, value)))
    .map((value) => inserting(value.at, wholeOf(value).start, "await "));
}

/** Where the releases are sound, a rollback before each that meets an open transaction is enough. */
export function rollBackBeforeRelease(code: Code, { runner, unended }: Leaks): Changes {
  const places = new Set(unended.map(({ state }) => state.releasedBy && statementMaking(state.releasedBy)));
  if (places.has(undefined) || !runner.holder.async) return undefined;
  return ([...places] as CodeNode[]).map((statement) => {
    const { line, end } = layoutAt(code, statement);
    return inserting(statement.at, statement.at.start, rollbackOf(runner) + end + line);
  });
}

/** After the last use of a runner that never commits. */
export function addCommit(code: Code, runner: Runner, start: CodeNode): Replacement[] | undefined {
  const last = nodesOf(runner, "use")
    .filter((use) => use.at.start > start.at.end)
    .sort((a, b) => a.at.start - b.at.start)
    .at(-1);
  let statement = last && statementIn(statementOf(start).parent, last);
  if (statement?.kind === "try") statement = statementIn(statement.block, last!);
  if (!statement || ancestorsOf(last!).some(({ kind }) => kind === "return")) return undefined;
  const { line, end } = layoutAt(code, statement);
  const comment = /^[ \t]*\/\/.*/.exec(code.text.slice(statement.at.end))?.[0] ?? "";
  const commit = `${line}await ${runner.variable.name}.commitTransaction()${end}`;
  return [inserting(statement.at, statement.at.end + comment.length, commit)];
}

/** How a way leaves its function, for a message and its related place. */
export function describeExit({ how, cause }: Leaks["unended"][number]): { when: string; here: string } {
  if (!cause) return { when: "when the function ends", here: "" };
  if (how === "return") return { when: "when the function returns", here: "It returns here." };
  return cause.kind === "throw"
    ? { when: "when the function throws", here: "It throws here." }
    : { when: "when an awaited call fails", here: "This may fail." };
}

/** The way to tell of: one that is written out is plainer than a failure. */
export function plainestOf<W extends Leaks["unended"][number]>(ways: W[]): W | undefined {
  return ways.find(({ cause }) => cause?.kind !== "await") ?? ways[0];
}
