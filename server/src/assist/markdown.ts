/** Names come from databases and code that anyone may have written, so none reaches Markdown as it is. */

export function code(text: string): string {
  const line = text.replace(/[\r\n\u2028\u2029]+/g, " ");
  const longest = Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = "`".repeat(longest + 1);
  const padding = longest > 0 || line === "" ? " " : "";
  return fence + padding + line + padding + fence;
}

/** A sentence of ours, whose backticks mark code. */
export function prose(text: string): string {
  return text
    .split(/`([^`]+)`(?!`)/)
    .map((piece, index) =>
      index % 2 === 1 ? code(piece) : piece.replace(/\s+/g, " ").replace(/[\\`*_[\]<>#|~&$@]|:(?=\/\/)/g, "\\$&"),
    )
    .join("");
}

export function bullets(lines: (string | undefined | false)[]): string {
  return [...new Set(lines)].flatMap((line) => (line ? [`- ${line}`] : [])).join("\n");
}

export function paragraphs(parts: (string | undefined | false)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
