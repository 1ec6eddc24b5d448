import type { TextEdit } from "../model/change";

const CONTEXT = 3;

/** Lines `from` up to `to` of the old text give way to `lines`. Each line has its line end. */
interface Block {
  from: number;
  to: number;
  lines: string[];
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function textAfter(text: string, edits: TextEdit[], offset = 0): string {
  return edits
    .toSorted((a, b) => b.at.start - a.at.start)
    .reduce(
      (result, edit) => result.slice(0, edit.at.start - offset) + edit.text + result.slice(edit.at.end - offset),
      text,
    );
}

/** Without `before`, the file is new. */
export function unifiedDiff(path: string, before: string | undefined, edits: TextEdit[]): string {
  const old = linesOf(before ?? "");
  const hunks: Block[][] = [];
  for (const block of blocksOf(old, edits)) {
    const last = hunks.at(-1);
    if (last && block.from - last.at(-1)!.to <= 2 * CONTEXT) last.push(block);
    else hunks.push([block]);
  }
  let growth = 0;
  const body = hunks.map((blocks) => {
    const [start, end] = [Math.max(blocks[0]!.from - CONTEXT, 0), Math.min(blocks.at(-1)!.to + CONTEXT, old.length)];
    const lines = blocks.flatMap(({ from, to, lines }, index) => [
      ...marked(" ", old.slice(blocks[index - 1]?.to ?? start, from)),
      ...marked("-", old.slice(from, to)),
      ...marked("+", lines),
    ]);
    const added = blocks.reduce((sum, { from, to, lines }) => sum + lines.length - (to - from), 0);
    const header = `@@ -${range(start, end - start)} +${range(start + growth, end - start + added)} @@\n`;
    growth += added;
    return header + [...lines, ...marked(" ", old.slice(blocks.at(-1)!.to, end))].join("");
  });
  return `--- ${before === undefined ? "/dev/null" : path}\n+++ ${path}\n${body.join("")}`;
}

function blocksOf(old: string[], edits: TextEdit[]): Block[] {
  const starts = [0];
  for (const line of old) starts.push(starts.at(-1)! + line.length);
  const lineAt = (offset: number): number =>
    Math.max(
      old.findLastIndex((_, index) => starts[index]! <= offset),
      0,
    );
  const groups: { from: number; to: number; edits: TextEdit[] }[] = [];
  for (const edit of edits.toSorted((a, b) => a.at.start - b.at.start)) {
    const [from, to] = [lineAt(edit.at.start), Math.min(lineAt(edit.at.end) + 1, old.length)];
    const last = groups.at(-1);
    if (last && from < last.to) Object.assign(last, { to, edits: [...last.edits, edit] });
    else groups.push({ from, to, edits: [edit] });
  }
  return groups.map(({ from, to, edits }) => {
    const lines = linesOf(textAfter(old.slice(from, to).join(""), edits, starts[from]));
    for (; from < to && lines[0] === old[from]; from++) lines.shift();
    for (; from < to && lines.at(-1) === old[to - 1]; to--) lines.pop();
    return { from, to, lines };
  });
}

function marked(mark: string, lines: string[]): string[] {
  return lines.map((line) => mark + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`));
}

function range(start: number, length: number): string {
  return `${length === 0 ? start : start + 1},${length}`;
}
