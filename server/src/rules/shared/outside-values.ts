/** Tells text that a function's callers supply from what the program itself has written. */
import { ancestorsOf, isInside, returnedBy, soleValueOf } from "../../flow/tree";
import type { CodeNode, CodeOf, FunctionNode, Variable } from "../../model/code";
import { alternativesOf, withoutNullish, type Type } from "../../model/typing";
import type { UsageContext } from "../../orm/usage";

/** What code calls a piece of SQL or an identifier. */
const trustedName =
  /sql|query$|expr|column|field|alias|table|schema|clause|fragment|placeholder|param$|condition|operator|statement|constraint|index|database|^(col|db|op)(name)?$|escaped|quoted|safe|sanitized/i;
const keepsText = /^(trim|trimStart|trimEnd|to(Locale)?(Lower|Upper)Case|toString|slice|substring|normalize)$/;
const deepest = 6;

/** Whether an expression is free text that comes in by a parameter, and is not checked or escaped on the way. */
export function isOutsideText(context: UsageContext, node: CodeNode, depth = 0): boolean {
  const next = (part: CodeNode): boolean => depth < deepest && isOutsideText(context, part, depth + 1);
  if (node.kind === "text") return node.holes.some(next);
  if (node.kind === "conditional") return next(node.then) || next(node.otherwise);
  if (node.kind === "binary") return /^(\|\||\?\?|\+)$/.test(node.operator) && (next(node.left) || next(node.right));
  if (node.kind === "call")
    return node.callee.kind === "member" && keepsText.test(node.callee.name) && next(node.callee.of);
  if ((node.kind !== "name" && node.kind !== "member") || trustedName.test(node.name)) return false;
  const value = node.kind === "name" && node.variable && !isChecked(node.variable) && soleValueOf(node.variable);
  if (value) return next(value);
  return (isFreeText(context.typeOf(node)) || isFromRequest(node)) && comesFromOutside(context, node, depth);
}

/** The list in `list.join()` or `list.map((item) => "'" + item + "'").join()`, if that is outside text. */
export function outsideListIn(context: UsageContext, node: CodeNode): CodeNode | undefined {
  const receiverOf = (call: CodeNode, method: string): CodeNode | undefined =>
    call.kind === "call" && call.callee.kind === "member" && call.callee.name === method ? call.callee.of : undefined;
  const joined = receiverOf(node, "join");
  const list = joined && (receiverOf(joined, "map") ?? joined);
  if (!joined || (list?.kind !== "name" && list?.kind !== "member") || trustedName.test(list.name)) return undefined;
  if (list !== joined && !onlyQuotes((joined as CodeOf<"call">).args[0])) return undefined;
  const type = withoutNullish(context.typeOf(list));
  return type.kind === "array" && isFreeText(type.element) && comesFromOutside(context, list, 0) ? list : undefined;
}

function onlyQuotes(callback: CodeNode | undefined): boolean {
  const [result, ...others] = callback?.kind === "function" ? returnedBy(callback) : [];
  if (result?.kind !== "text" || others.length > 0 || result.pieces.map(({ text }) => text).join(" ") !== "' '")
    return false;
  const [item] = result.holes;
  return item?.kind === "name" && item.variable?.declaration === (callback as FunctionNode).parameters[0];
}

function isFreeText(type: Type): boolean {
  return alternativesOf(type).some((each) => each.kind === "keyword" && each.name === "string");
}

function isFromRequest(node: CodeNode): boolean {
  const source = node.kind === "name" ? patternSourceOf(node.variable) : node.kind === "member" ? node.of : undefined;
  if (source?.kind !== "member" || source.of.kind !== "name") return false;
  return /^(req|request)\.(body|query|params)$/.test(`${source.of.name}.${source.name}`);
}

function patternSourceOf(variable: Variable | undefined): CodeNode | undefined {
  const { declaration, path = [], mode } = variable ?? {};
  return declaration?.kind === "declaration" && mode !== "parameter" && path.length > 0 ? declaration.value : undefined;
}

function comesFromOutside(context: UsageContext, node: CodeNode, depth: number): boolean {
  if (depth > deepest) return false;
  if (node.kind === "member") return comesFromOutside(context, node.of, depth);
  const variable = node.kind === "name" ? node.variable : undefined;
  if (!variable || variable.writes.length > 0 || isChecked(variable)) return false;
  const { declaration, mode } = variable;
  if (mode !== "parameter") {
    const loop = declaration.parent?.parent;
    const over = loop?.kind === "loop" && loop.head[0] === declaration.parent ? loop.over : undefined;
    const source = over ?? patternSourceOf(variable) ?? soleValueOf(variable);
    return source !== undefined && comesFromOutside(context, source, depth + 1);
  }
  const holder = declaration.parent as FunctionNode;
  const { parent } = holder;
  if (parent?.kind === "call" || parent?.kind === "new") {
    const isListed = parent.callee.kind === "member" && /^(forEach|map|flatMap)$/.test(parent.callee.name);
    return isListed
      ? comesFromOutside(context, (parent.callee as CodeOf<"member">).of, depth + 1)
      : /^(req|request)$/.test(variable.name);
  }
  const index = holder.parameters.indexOf(declaration as CodeOf<"declaration">);
  const given = argumentsFor(context, holder)?.flatMap((args) => args[index] ?? []);
  return (
    given?.some((each) => isOutsideText(context, each, depth + 1) || comesFromOutside(context, each, depth + 1)) ?? true
  );
}

/** The arguments of each call, for a function that only this file can call. */
function argumentsFor({ code }: UsageContext, holder: FunctionNode): CodeNode[][] | undefined {
  const { parent, modifiers, name = "" } = holder;
  if (modifiers.includes("private") || name.startsWith("#"))
    return code.nodes.flatMap((node) =>
      node.kind === "call" && node.callee.kind === "member" && node.callee.name === name ? [node.args] : [],
    );
  const variable = parent?.kind === "declaration" ? parent.variables[0] : code.variables.get(name);
  if (holder.role === "method" || !variable || variable.exported || variable.reads.length === 0) return undefined;
  const calls = variable.reads.map((read) =>
    read.parent?.kind === "call" && read.parent.callee === read ? read.parent : undefined,
  );
  return calls.includes(undefined) ? undefined : calls.map((call) => call!.args);
}

/** Whether a function is asked about it, as in `if (!allowed.includes(x))` or `assertUuid(x)`. */
function isChecked({ reads }: Variable): boolean {
  return reads.some((read) => {
    const call = read.parent;
    if (call?.kind !== "call" || call.callee === read) return false;
    const { callee } = call;
    const name = callee.kind === "name" || callee.kind === "member" ? callee.name : "";
    if (/^(assert|validate|check|ensure|verify)/.test(name)) return true;
    if (/empty|nil|null|defined|string/i.test(name)) return false;
    return ancestorsOf(call).some(
      (each) => (each.kind === "if" || each.kind === "conditional") && isInside(call, each.test),
    );
  });
}
