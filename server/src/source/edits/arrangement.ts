/** Gives a decorator a new list of arguments, keeping the text of those that stay. */
import { ts } from "ts-morph";
import type { Expression, Slot, TextEdit } from "../../model/change";
import type { Span } from "../../model/span";
import { findNode, nodeAround } from "../syntax";
import { callOf, hasKey, merge, withoutCasts } from "./arguments";
import { appendItems, parse, replace, replaceNode, textAfter } from "./file";
import { printExpression, type Printer } from "./print";

const emptyObject = /^\{\s*\}$/;

export function arrangeArguments(file: Printer, decorator: Span, slots: Slot[]): TextEdit[] | undefined {
  const args = callOf(file, decorator)?.arguments;
  if (!args || slots.some(({ from }) => from !== undefined && !args[from])) return undefined;
  const leadOf = (arg: ts.Node): string => file.source.text.slice(arg.pos, arg.getStart());
  const items = slots
    .map((slot) => {
      const arg = slot.from === undefined ? undefined : args[slot.from];
      return { arg, text: arg ? changedText(file, arg, slot) : printExpression(file, slot.value!) };
    })
    .filter(({ text }) => !emptyObject.test(text));

  const usualLead = args[0] && /^\s+$/.test(leadOf(args[0])) ? leadOf(args[0]) : "";
  const list = items.map(({ arg, text }, index) => {
    const lead = arg && /\S|\n/.test(leadOf(arg)) ? leadOf(arg) : usualLead;
    return (lead || (index > 0 ? " " : "")) + text;
  });
  const orphans = args.filter((arg) => !items.some((item) => item.arg === arg)).map(leadOf);
  const comments = orphans.filter((lead) => /\S/.test(lead)).join("");
  const end = items.length > 0 ? (args.at(-1)?.end ?? args.pos) : args.end;
  return [narrowed(file.source, args.pos, end, comments + list.join(","))];
}

/** Leaves out the words at both ends that stay as they are, so that a renaming of one can be made along with it. */
function narrowed(source: ts.SourceFile, start: number, end: number, text: string): TextEdit {
  const wordsOf = (code: string): string[] => code.match(/[\p{ID_Continue}$]+|\r\n|[^]/gu) ?? [];
  const [old, fresh] = [wordsOf(source.text.slice(start, end)), wordsOf(text)];
  while (old.length > 0 && old[0] === fresh[0]) {
    start += old.shift()!.length;
    fresh.shift();
  }
  while (old.length > 0 && old.at(-1) === fresh.at(-1)) {
    end -= old.pop()!.length;
    fresh.pop();
  }
  return replace(source, start, end, fresh.join(""));
}

export function setEntries(
  file: Printer,
  at: Span,
  entries: Record<string, Expression>,
  removed: string[],
): TextEdit[] | undefined {
  const node = nodeAround(file.source, at, ts.isObjectLiteralExpression);
  if (node?.getStart() !== at.start || node.end !== at.end) return undefined;
  const without = Object.fromEntries(removed.map((key): [string, Expression] => [key, { kind: "undefined" }]));
  if (removed.length === 0) return merge(file, node, { kind: "object", entries });
  return [replaceNode(node, changedText(file, node, { value: { kind: "object", entries }, without }))];
}

export function addToEntry(file: Printer, at: Span, key: string, items: Expression[]): TextEdit[] | undefined {
  const node = nodeAround(file.source, at, ts.isObjectLiteralExpression);
  if (node?.getStart() !== at.start || node.end !== at.end) return undefined;
  const entry = node.properties.find((each) => hasKey(each, key));
  if (!entry) return merge(file, node, { kind: "object", entries: { [key]: { kind: "array", items } } });
  const list = ts.isPropertyAssignment(entry) ? withoutCasts(entry.initializer) : undefined;
  if (!list || !ts.isArrayLiteralExpression(list)) return undefined;
  return appendItems(
    file,
    list.elements,
    items.map((item) => printExpression(file, item)),
  );
}

function changedText(file: Printer, arg: ts.Expression, { value, under, without = {} }: Slot): string {
  const node = withoutCasts(arg);
  const isPlain = ts.isObjectLiteralExpression(node) && !node.properties.some(ts.isSpreadAssignment);
  const isOptions = typeof value === "object" && value.kind === "object";
  if (!isOptions) return value === undefined ? arg.getText() : printExpression(file, value);
  if (under !== undefined)
    return printExpression(file, {
      kind: "object",
      entries: { [under]: { kind: "verbatim", code: arg.getText() }, ...value.entries },
    });
  const entries: Record<string, Expression> = isPlain ? value.entries : { ...value.entries, ...without };
  const text = textAfter(arg, Object.keys(entries).length > 0 ? merge(file, arg, { kind: "object", entries }) : []);
  return isPlain ? Object.keys(without).reduce(withoutEntry, text) : text;
}

/** Parses the object anew, so that neighbouring entries can go one after the other. Comments stay. */
function withoutEntry(objectText: string, key: string): string {
  const source = parse("options.ts", `(${objectText})`);
  const { properties } = findNode(source, ts.isObjectLiteralExpression) as ts.ObjectLiteralExpression;
  const index = properties.findIndex((entry) => hasKey(entry, key));
  const entry = properties[index];
  if (!entry) return objectText;
  const next = properties[index + 1];
  const hasComma = next !== undefined || properties.hasTrailingComma;
  const end = next?.pos ?? properties.end;
  let lead = source.text.slice(entry.pos, entry.getStart());
  let rest = source.text.slice(entry.end, hasComma ? end - 1 : end) + source.text.slice(end);
  if (/^[ \t]*\r?\n/.test(rest) || (/^\s*\}/.test(rest) && !lead.includes("//"))) lead = lead.trimEnd();
  else rest = rest.trimStart();
  // The entry before it becomes the last, and needs no comma if this one had none.
  const head = source.text.slice(0, !hasComma && index > 0 ? entry.pos - 1 : entry.pos);
  return (head + lead + rest).slice(1, -1);
}
