/** Comments that hold text from a database, which can neither end them nor instruct a tool. */
import type { CodeStyle } from "../../model/conventions";
import { fits, printable } from "./code";

function harmless(text: string): string {
  return printable(text)
    .replaceAll("*/", "*\\/")
    .replace(/(?<!\w)@(?=\w)/g, "\\@");
}

export function printDoc(text: string | undefined, indent: string, style: CodeStyle): string[] {
  if (!text?.trim()) return [];
  const written = text.trim().split(/\r\n|[\n\r]/);
  const paragraphs = written.map((line) => harmless(line.replaceAll("\t", " ").trimEnd()));
  const oneLine = `${indent}/** ${paragraphs[0]} */`;
  if (paragraphs.length === 1 && fits(oneLine, style)) return [oneLine];
  return [`${indent}/**`, ...paragraphs.flatMap((line) => wrap(line, `${indent} * `, style)), `${indent} */`];
}

export function printRemark(text: string, indent: string, style: CodeStyle): string[] {
  return wrap(harmless(text), `${indent}// `, style);
}

function wrap(text: string, start: string, style: CodeStyle): string[] {
  const [first = "", ...words] = text.split(" ");
  const lines = [start + first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (word === "" || fits(longer, style)) lines[lines.length - 1] = longer;
    else lines.push(start + word);
  }
  return lines.map((line) => line.trimEnd());
}
