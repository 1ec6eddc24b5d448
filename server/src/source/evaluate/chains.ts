import { ts } from "ts-morph";
import { unwrap } from "../syntax";
import { evaluateArguments } from "./calls";
import type { Machine } from "./machine";
import type { Closure, Live } from "./values";

/**
 * The calls of a function that does nothing but return a chain of them on its parameter, as one that uses a query
 * builder does. It goes by syntax, since a builder that is kept in a variable may be changed along the way.
 */
export function chainOf(machine: Machine, { node, scope }: Closure): { name: string; args: Live[] }[] | undefined {
  const [parameter, second] = node.parameters;
  const returned = soleResult(node.body);
  if (!parameter || second || !returned || !ts.isIdentifier(parameter.name)) return undefined;
  const { text } = parameter.name;
  const calls: { name: string; nodes: readonly ts.Expression[] }[] = [];
  let link = unwrap(returned);
  while (ts.isCallExpression(link) && ts.isPropertyAccessExpression(link.expression)) {
    calls.unshift({ name: link.expression.name.text, nodes: link.arguments });
    link = unwrap(link.expression.expression);
  }
  const mentions = (part: ts.Node): boolean =>
    ts.isIdentifier(part) ? part.text === text : !!ts.forEachChild(part, mentions);
  const isChain = calls.length > 1 && ts.isIdentifier(link) && link.text === text;
  if (!isChain || calls.some(({ nodes }) => nodes.some(mentions))) return undefined;
  return calls.map(({ name, nodes }) => ({ name, args: evaluateArguments(machine, scope, nodes) }));
}

function soleResult(body: ts.ConciseBody | undefined): ts.Expression | undefined {
  if (!body || !ts.isBlock(body)) return body;
  const [first] = body.statements;
  return first && ts.isReturnStatement(first) ? first.expression : undefined;
}
