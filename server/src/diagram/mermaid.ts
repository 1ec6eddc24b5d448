import type { DiagramDetail } from "../protocol";
import { columnsShown } from "./cards";
import { isReference, type Box, type BoxColumn, type Diagram, type Link } from "./diagram";
import { boxName, columnName, distinctNames, driftWords, linkLabel, NAME_UNKNOWN, UNKNOWN, visible } from "./wording";

export function toMermaid({ boxes, links }: Diagram, detail: DiagramDetail): string {
  const distinct = distinctNames();
  const names = new Map(boxes.map((box) => [box.id, quoted(distinct(heading(box)))]));
  const entities = boxes.flatMap((box) => {
    const attributes = columnsShown(box, detail).map((column) => `    ${attribute(column)}`);
    return attributes.length > 0 ? [`  ${names.get(box.id)} {`, ...attributes, "  }"] : [`  ${names.get(box.id)}`];
  });
  const relationships = links.map((link) => {
    const label = withRemarks(linkLabel(link), [link.drift && driftWords[link.drift]]);
    return `  ${names.get(link.to)} ${connector(link)} ${names.get(link.from)} : ${quoted(label)}`;
  });
  return ["erDiagram", ...entities, ...relationships, ""].join("\n");
}

function heading(box: Box): string {
  const { kind, drift, incomplete } = box;
  return withRemarks(boxName(box), [
    kind === "view" && "view",
    box.name === undefined && NAME_UNKNOWN,
    drift && driftWords[drift],
    incomplete && "partly unknown",
  ]);
}

function withRemarks(text: string, remarks: (string | false | undefined)[]): string {
  const said = remarks.filter(Boolean);
  return said.length > 0 ? `${text} (${said.join(", ")})` : text;
}

/** Mermaid has no arrows in this kind of diagram, so the label tells inheritance and views from keys. */
function connector(link: Link): string {
  if (!isReference(link)) return link.kind === "inherits" ? "||..o|" : "}o..o{";
  return `${link.optional ? "|o" : "||"}${link.kind === "key" ? "--" : ".."}${link.single ? "o|" : "o{"}`;
}

/** A name or type cannot be quoted, so the comment has it in full where it had to be respelt. */
function attribute(column: BoxColumn): string {
  const [name, type] = [columnName(column), column.type || UNKNOWN];
  const comment = [
    word(name) !== name && name,
    word(type) !== type.replaceAll(" ", "_") && type,
    column.name === undefined && NAME_UNKNOWN,
    column.nullable && "nullable",
    column.drift && driftWords[column.drift],
  ].filter(Boolean);
  const parts = [word(type), word(name), column.keys.join(", "), comment.length > 0 && quoted(comment.join(", "))];
  return parts.filter(Boolean).join(" ");
}

function word(text: string): string {
  const plain = text.replace(/[^\w()[\]\u00c0-\uffff]|[^\p{L}\p{M}\p{N}_()[\]]/gu, "_");
  return /^[A-Za-z_\u00c0-\uffff]/.test(plain) && !/^[pfu]k\b/i.test(plain) ? plain : `_${plain}`;
}

/** Mermaid reads HTML, Markdown and its own directives in a string, and `direction TB` anywhere in a line. */
function quoted(text: string): string {
  const special =
    /[^\p{L}\p{M}\p{N} _.,()-]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|(?<=direction) |^[ -]|(?<=^\d+)[.)]/giu;
  return `"${visible(text).replace(special, (character) => `#${character.codePointAt(0)};`) || " "}"`;
}
