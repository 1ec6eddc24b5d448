/** Changes a chain of calls on a builder: `p.string().nullable()`. */
import { ts } from "ts-morph";
import type { Expression, FirstCall, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { nodeAround } from "../syntax";
import { insert, replace } from "./file";
import { printList, type Printer } from "./print";

export function setCalls(
  file: Printer,
  at: Span,
  calls: Record<string, Expression[] | undefined>,
  first?: FirstCall,
): TextEdit[] | undefined {
  const { source } = file;
  const last = nodeAround(source, at, ts.isCallExpression);
  if (last?.getStart() !== at.start || last.end !== at.end) return undefined;
  const links: { call: ts.CallExpression; access: ts.PropertyAccessExpression }[] = [];
  for (let call: ts.Expression = last; ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression);) {
    links.push({ call, access: call.expression });
    call = call.expression.expression;
  }
  // A chain with a call to a line gets another such line.
  const gap = links[0] && /^\s*/.exec(source.text.slice(links[0].access.expression.end))![0];
  const start = links.at(-1);
  if (first && !start) return undefined;
  const head = first && [
    ...(first.isLazy && !ts.isArrowFunction(last.parent) ? [insert(source, at.start, "() => ")] : []),
    replace(source, start!.access.name.getStart(), start!.call.end, `${first.name}(${printList(file, first.args)})`),
  ];
  const rest = Object.entries(calls).flatMap(([name, args]): TextEdit[] => {
    const found = links.filter((link) => link !== start && link.access.name.text === name);
    if (!args) return found.map(({ call, access }) => replace(source, access.expression.end, call.end, ""));
    const list = printList(file, args);
    const given = found[0]?.call.arguments;
    return [
      given ? replace(source, given.pos, given.end, list) : insert(source, last.end, `${gap ?? ""}.${name}(${list})`),
    ];
  });
  return [...(head ?? []), ...rest];
}
