/** Cells as text. Pages and the extension both import this file. */
import type { Cell, ListedCell, ResultColumn } from "../../../server/src/protocol";

const booleans = new Map([
  ...["t", "true", "1"].map((text) => [text, true] as const),
  ...["f", "false", "0"].map((text) => [text, false] as const),
]);

export function isCut(cell: ListedCell): cell is Exclude<ListedCell, Cell> {
  return typeof cell === "object" && cell !== null && "start" in cell;
}

export function isBinary(cell: ListedCell): cell is { hex: string } {
  return typeof cell === "object" && cell !== null && "hex" in cell;
}

/** Each database spells a boolean in its own way, and some let the column hold other values too. */
export function cellText(cell: Exclude<Cell, null>, kind: ResultColumn["kind"]): string {
  if (isBinary(cell)) return `0x${cell.hex}`;
  const text = typeof cell === "string" ? cell : cell.number;
  return kind === "boolean" ? String(booleans.get(text) ?? text) : text;
}

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Works on the text, since parsing would round long numbers and drop repeated keys. */
export function indentJson(text: string): string {
  if (!isJson(text)) return text;
  let depth = 0;
  const newLine = (change: number): string => `\n${"  ".repeat((depth += change))}`;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/g, (token) => {
    if (token === "{" || token === "[") return token + newLine(1);
    if (token === "}" || token === "]") return newLine(-1) + token;
    return token === "," ? `,${newLine(0)}` : token === ":" ? ": " : token.trim();
  });
}
