/** Which connection a repository, manager or builder sends its statements to. */
import { knownText } from "../../../../flow/text";
import { around, nodesIn, soleValueOf, textAt, throughVariables } from "../../../../flow/tree";
import type { CodeNode, CodeOf, FunctionNode, Variable } from "../../../../model/code";
import { withoutNullish } from "../../../../model/typing";
import type { UsageContext } from "../../../usage";
import { packageName } from "../../read/decorators";
import { ormCallOf, type OrmCall } from "../calls";

export type Source =
  /** The manager that a `transaction` call gives this callback. */
  | { kind: "callback"; callback: FunctionNode }
  | { kind: "runner"; variable: Variable }
  /** Any free connection. `path` is the data source as written, and `name` the one that it is injected under. */
  | { kind: "pool"; path?: string; name?: string }
  /** One that was chosen before `since` began to run, and may be a caller's transaction. */
  | { kind: "given"; since?: FunctionNode }
  | { kind: "unknown" };

const unknown: Source = { kind: "unknown" };
const longestChain = 100;

export function isTypeormType(context: UsageContext, node: CodeNode, names: RegExp): boolean {
  const type = withoutNullish(context.typeOf(node));
  return type.kind === "package" && type.module === packageName && names.test(type.name);
}

export function sourceOf(context: UsageContext, found: OrmCall, depth = 0): Source {
  const { on, method, receiver, call } = found;
  const count = call.args.length;
  const isGivenRunner =
    method === "createQueryBuilder"
      ? count === (on === "repository" ? 2 : 1) && on !== "record-class"
      : method === "createEntityManager" && count > 0;
  if (isGivenRunner || (count > 2 && /^(createQueryBuilder|query)$/.test(method) && on !== "query-runner"))
    return unknown;
  if (/^(createQueryRunner|setQueryRunner|useTransaction)$/.test(method)) return unknown;
  return on === "record" || on === "record-class" ? { kind: "pool" } : sourceOfValue(context, receiver, depth + 1);
}

function sourceOfValue(context: UsageContext, node: CodeNode, depth: number): Source {
  if (depth > longestChain) return unknown;
  if (isTypeormType(context, node, /^(DataSource|Connection)$/)) return poolOf(context, throughVariables(node));
  if (node.kind === "call") {
    const made = ormCallOf(context, node);
    if (made) return sourceOf(context, made, depth);
    const callee = context.typeOf(node.callee);
    return callee.kind === "export" && callee.module === packageName ? { kind: "pool" } : unknown;
  }
  if (node.kind === "member") {
    if (node.name === "manager" && node.of.kind !== "this") return sourceOfValue(context, node.of, depth + 1);
    return node.of.kind === "this" ? sourceOfField(context, node, depth) : unknown;
  }
  if (node.kind !== "name") return unknown;
  if (node.variable) return sourceOfVariable(context, node, node.variable, depth);
  return context.declarationOf(node) ? { kind: "given" } : unknown;
}

function sourceOfVariable(context: UsageContext, name: CodeNode, variable: Variable, depth: number): Source {
  if (isTypeormType(context, name, /^QueryRunner$/)) return { kind: "runner", variable };
  const { declaration, mode, path, writes } = variable;
  if (declaration.kind !== "declaration" || writes.length > 0) return unknown;
  const holder = around(declaration, "function");
  if (mode === "parameter") {
    if (path.length > 0 || !holder) return unknown;
    const isCallback = holder.parent && ormCallOf(context, holder.parent)?.method === "transaction";
    return isCallback ? { kind: "callback", callback: holder } : { kind: "given", since: holder };
  }
  const isRerouted =
    isTypeormType(context, name, /QueryBuilder$/) &&
    /setQueryRunner|useTransaction/.test(textAt(context.code, (holder ?? context.code.root).at));
  const value = path.join() === "manager" ? declaration.value : soleValueOf(variable);
  return value && !isRerouted ? sourceOfValue(context, value, depth + 1) : unknown;
}

function sourceOfField(context: UsageContext, member: CodeOf<"member">, depth: number): Source {
  const field = fieldOf(member);
  const assignments = context.once(assignmentsToFields).filter(({ name }) => name === member.name);
  if (!field || assignments.some((each) => around(each, "function")?.role !== "constructor")) return unknown;
  if (field.kind === "field") {
    const given = assignments.length === 1 ? assignments[0]!.parent : undefined;
    const value = field.value ?? (given?.kind === "assign" ? given.value : undefined);
    if (value) return sourceOfValue(context, value, depth + 1);
  }
  const name = injectedName(context, field);
  if (name !== undefined) return { kind: "pool", name };
  // Another decorator may inject a proxy that follows the current transaction.
  if (field.decorators.length > 0) return unknown;
  const isInjected = field.kind === "declaration" && around(member, "class")!.decorators.length > 0;
  return isInjected ? { kind: "pool" } : { kind: "given" };
}

function assignmentsToFields({ code }: UsageContext): CodeOf<"member">[] {
  return code.nodes.flatMap((node) =>
    node.kind === "assign" && node.target.kind === "member" && node.target.of.kind === "this" ? node.target : [],
  );
}

/** The field, or the constructor's parameter, that `this.name` reads. */
function fieldOf(member: CodeOf<"member">): CodeOf<"field" | "declaration"> | undefined {
  for (const each of around(member, "class")?.members ?? []) {
    if (each.kind === "field" && each.name === member.name) return each;
    if (each.kind !== "function" || each.role !== "constructor") continue;
    const found = each.parameters.find((it) => it.modifiers.length > 0 && it.variables[0]?.name === member.name);
    if (found) return found;
  }
  return undefined;
}

/** The name of the data source that Nest injects from. */
function injectedName(context: UsageContext, { decorators }: CodeOf<"field" | "declaration">): string | undefined {
  for (const decorator of decorators) {
    const type = decorator.kind === "call" ? context.typeOf(decorator.callee) : undefined;
    if (decorator.kind !== "call" || type?.kind !== "export" || type.module !== "@nestjs/typeorm") continue;
    const named = decorator.args[type.name === "InjectRepository" ? 1 : 0];
    return named ? (knownText(context, named) ?? textAt(context.code, named.at)) : "default";
  }
  return undefined;
}

function poolOf(context: UsageContext, node: CodeNode): Source {
  const isOfHandle = node.kind === "member" && context.typeOf(node.of).kind === "package";
  if (isOfHandle || nodesIn(node).some(({ kind }) => kind === "call")) return { kind: "pool" };
  const field = node.kind === "member" && node.of.kind === "this" ? fieldOf(node) : undefined;
  const name = field && (injectedName(context, field) ?? (field.decorators.length > 0 ? undefined : "default"));
  return { kind: "pool", path: textAt(context.code, node.at), name };
}

/** Whether two sources are, by their names, of different data sources. */
export function areApart(a: Source, b: Source): boolean {
  if (a.kind !== "pool" || b.kind !== "pool") return false;
  const differ = (left?: string, right?: string): boolean =>
    left !== undefined && right !== undefined && left !== right;
  return differ(a.path, b.path) || differ(a.name, b.name);
}
