/**
 * A link table that was left out leaves no trace in a mapping, and the next run would take it for a new one. So a
 * comment in the entity that would have owned it says that this is meant.
 */
import type { TextEdit } from "../../model/change";

function remarkOn(label: string): string {
  const quoted = JSON.stringify(label).replace(/[\u2028\u2029]/g, " ");
  return `// The link table ${quoted} is left unmapped on purpose.`;
}

export function isDeclined(label: string, texts: string[]): boolean {
  const remark = remarkOn(label);
  return texts.some((text) => text.includes(remark));
}

export function mayDecline(text: string): boolean {
  return text.includes("is left unmapped on purpose.");
}

export function decline(label: string, file: string, text: string): TextEdit[] {
  if (isDeclined(label, [text])) return [];
  const newline = /\r?\n/.exec(text)?.[0] ?? "\n";
  const gap = text.endsWith("\n") ? newline : newline + newline;
  return [{ at: { file, start: text.length, end: text.length }, text: gap + remarkOn(label) + newline }];
}

export function withdraw(label: string, file: string, text: string): TextEdit[] {
  const remark = remarkOn(label);
  const found = text.indexOf(remark);
  if (found < 0) return [];
  const gap = /\n(\r?\n)$/.exec(text.slice(0, found))?.[1] ?? "";
  const lineEnd = /^\r?\n/.exec(text.slice(found + remark.length))?.[0] ?? "";
  return [{ at: { file, start: found - gap.length, end: found + remark.length + lineEnd.length }, text: "" }];
}
