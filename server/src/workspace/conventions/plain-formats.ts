/** As much of YAML and TOML as a formatter's settings use: maps, lists and plain values. */
import { dataLiteral } from "../../source/literals";
import { fieldsOf, listOf, type Fields } from "./settings";

interface Line {
  indent: number;
  text: string;
}

function linesOf(text: string): Line[] {
  return text
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/("[^"]*"|'[^']*')|(?:^|\s)#.*/g, "$1").trimEnd())
    .filter((line) => line !== "" && line !== "---")
    .map((line) => ({ indent: line.search(/\S/), text: line.trim() }));
}

function scalar(text: string): unknown {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  return /^(["'[{]|\d+$)/.test(text) ? dataLiteral(text).value : text;
}

export function readYaml(text: string): unknown {
  // A dash counts as a line of its own, with the item indented below it.
  const lines = linesOf(text).flatMap(({ indent, text }) => {
    const dash = /^-(\s+|$)/.exec(text)?.[0];
    if (!dash) return [{ indent, text }];
    const item = { indent: indent + dash.length, text: text.slice(dash.length) };
    return [{ indent: indent + 0.5, text: "-" }, ...(item.text ? [item] : [])];
  });
  return block(lines);
}

function block(lines: Line[]): unknown {
  const [first] = lines;
  if (!first) return undefined;
  const starts = lines.flatMap(({ indent }, index) => (indent <= first.indent ? [index] : []));
  const parts = starts.map((start, index) => ({
    pair: /^["']?([\w$-]+)["']?\s*:(?:\s+(.*))?$/.exec(lines[start]!.text),
    below: lines.slice(start + 1, starts[index + 1]),
  }));
  if (first.text === "-") return parts.map(({ below }) => block(below));
  if (!parts[0]!.pair) return scalar(lines.map(({ text }) => text).join(" "));
  return Object.fromEntries(
    parts.flatMap(({ pair, below }) => (pair ? [[pair[1], pair[2] ? scalar(pair[2]) : block(below)]] : [])),
  );
}

export function readToml(text: string): Fields {
  const root: Fields = {};
  let table = root;
  for (const { text: line } of linesOf(text)) {
    const pair = /^["']?(\w+)["']?\s*=\s*(.+)$/.exec(line);
    if (pair) table[pair[1]!] = scalar(pair[2]!.replace(/(?<=[{,]\s*\w+\s*)=/g, ":"));
    else if (/^\[\[\s*overrides\s*]]$/.test(line)) root.overrides = [...listOf(root.overrides), (table = {})];
    else if (/^\[\s*overrides\.options\s*]$/.test(line)) table = fieldsOf(listOf(root.overrides).at(-1)).options = {};
    else if (line.startsWith("[")) table = {};
  }
  return root;
}
