/** What `write-not-awaited` reports in any ORM, given the calls that write. */
import { inserting, layoutAt, replacing } from "../../flow/layout";
import { ancestorsOf, around, isInside, nodesIn, textAt, wholeOf } from "../../flow/tree";
import type { Call, Code, CodeNode, CodeOf, FunctionNode } from "../../model/code";
import type { Span } from "../../model/span";
import { withoutNullish } from "../../model/typing";
import type { Changes } from "../../orm/spelling";
import type { UsageContext } from "../../orm/usage";
import { offer, type RuleFinding } from "../rule";

interface Write {
  call: Call;
  method: string;
  methodAt: Span;
}

export function unawaited(context: UsageContext, writes: Write[]): RuleFinding[] {
  const inLoops = new Map<Call, Write[]>();
  const findings: RuleFinding[] = [];
  for (const write of writes) {
    const loop = loopDropping(write.call);
    if (loop) inLoops.set(loop, [...(inLoops.get(loop) ?? []), write]);
    else if (isDropped(write.call)) findings.push(droppedFinding(context.code, write));
  }
  return [...findings, ...[...inLoops].map(([loop, inside]) => loopFinding(context, loop, inside))];
}

function isDropped(node: CodeNode): boolean {
  const { parent } = node;
  if (parent?.kind === "conditional") return node !== parent.test && isDropped(parent);
  if (parent?.kind === "binary") return node === parent.right && isDropped(parent);
  return parent?.kind === "statement";
}

/** The `forEach`, or the `map` with no use for its result, whose callback waits for a write or drops it. */
function loopDropping(write: CodeNode): Call | undefined {
  const callback = around(write, "function");
  const loop = callback?.parent;
  if (!callback || loop?.kind !== "call" || loop.callee.kind !== "member" || loop.args[0] !== callback)
    return undefined;
  const { name } = loop.callee;
  if (name !== "forEach" && name !== "map") return undefined;
  if (loop.parent?.kind !== "statement") return undefined;
  const { parent } = write;
  const isLeftToLoop = parent === callback || parent?.kind === "await" || parent?.kind === "return";
  return isLeftToLoop || isDropped(write) ? loop : undefined;
}

function droppedFinding(code: Code, { call, method, methodAt }: Write): RuleFinding {
  const before = (word: string): Changes =>
    call.parent?.kind === "statement" || !call.outerAt ? [inserting(call.at, call.at.start, word)] : undefined;
  return {
    severity: "warning",
    message: `Nothing waits for \`${method}\`. The code runs on before it is done, and if it fails the error is unhandled.`,
    at: methodAt,
    fixes: [
      ...offer("Await it", before("await "), ableToAwait(code, call)),
      ...offer("Mark it as left to run, with void", before("void ")),
    ],
  };
}

function loopFinding(context: UsageContext, loop: Call, writes: Write[]): RuleFinding {
  const { name, nameAt } = loop.callee as CodeOf<"member">;
  return {
    severity: "warning",
    message: `\`${name}\` does not wait for \`${writes[0]!.method}\`. The code runs on before the writes are done, and if one fails the error is unhandled.`,
    at: nameAt,
    related: writes.map(({ methodAt }) => ({ at: methodAt, message: "Nothing waits for this." })),
    fixes: offer("Use a for … of loop", forOf(context, loop, writes), ableToAwait(context.code, loop)),
  };
}

/** Makes the function around a node `async`, if that leaves its declared type true and someone may wait for it. */
export function ableToAwait({ text }: Code, node: CodeNode): Changes {
  const holder = around(node, "function");
  if (holder?.async) return [];
  if (!holder || holder.returns || holder.parent?.kind === "call") return undefined;
  if (isGenerator(text, holder)) return undefined;
  if (holder.role === "arrow") return [inserting(holder.at, holder.at.start, "async ")];
  if (holder.role === "method") return [inserting(holder.at, holder.nameAt!.start, "async ")];
  return holder.role === "function"
    ? [inserting(holder.at, text.indexOf("function", holder.at.start), "async ")]
    : undefined;
}

/** Its callers would have to loop in another way. */
function isGenerator(text: string, { at, nameAt, role }: FunctionNode): boolean {
  if (role === "method") return text.slice(at.start, nameAt!.start).trimEnd().endsWith("*");
  return role === "function" && /^(export\s+(default\s+)?)?function\s*\*/.test(text.slice(at.start, at.end));
}

function forOf(context: UsageContext, loop: Call, writes: Write[]): Changes {
  const { code } = context;
  const { of: list, optional } = loop.callee as CodeOf<"member">;
  const { parameters, body } = loop.args[0] as FunctionNode;
  const type = withoutNullish(context.typeOf(list));
  const isList = /^(array|tuple|unknown|keyword)$/.test(type.kind) || (type.kind === "package" && type.name === "Set");
  const [item, index, whole] = parameters.map((each) => bindingOf(code, each));
  if (!isList || !body || !item || whole || loop.args.length > 1 || parameters.some(({ value, rest }) => value || rest))
    return undefined;

  const returns = nodesIn(body, () => false).filter((node) => node.kind === "return");
  const isInInnerLoop = (node: CodeNode): boolean =>
    ancestorsOf(node).some((each) => each.kind === "loop" && isInside(each, body));
  if (returns.some((node) => isInInnerLoop(node) || (node.value && node.parent !== body))) return undefined;

  const listText = textAt(code, wholeOf(list));
  const present = optional ? `${listText} ?? []` : listText;
  const keyword = parameters.some(({ variables }) => variables.some(({ writes }) => writes.length > 0))
    ? "let"
    : "const";
  const head = index
    ? `[${index}, ${item}] of ${optional ? `(${present})` : present}.entries()`
    : `${item} of ${present}`;
  const statement = loop.parent!;
  const { end } = layoutAt(code, statement);
  const inner = wholeOf(body);
  const isAwaited = (node: CodeNode): boolean => node.parent?.kind === "await" || node.parent?.kind === "return";
  return [
    replacing({ ...statement.at, end: inner.start }, `for (${keyword} ${head}) `),
    ...writes.filter(({ call }) => !isAwaited(call)).map(({ call }) => inserting(call.at, call.at.start, "await ")),
    ...returns.map(({ at, value }) =>
      value
        ? replacing({ ...at, end: wholeOf(value).start }, value.kind === "await" ? "" : "await ")
        : replacing(at, `continue${end}`),
    ),
    replacing({ ...statement.at, start: inner.end }, body.kind === "block" ? "" : end),
  ];
}

/** A parameter without its type, which a loop's variable cannot have. */
function bindingOf(code: Code, { at, type, variables }: CodeOf<"declaration">): string {
  const [first] = variables;
  if (first?.path.length === 0) return first.name;
  const written = textAt(code, at);
  const last = (variables.at(-1)?.at.end ?? at.start) - at.start;
  return type ? written.slice(0, written.indexOf(":", last)) : written;
}
