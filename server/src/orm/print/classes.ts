/** A decorated class and its properties. */
import type { CodeStyle } from "../../model/conventions";
import { fits, printDecorator, statement, type Decorator } from "./code";
import { printDoc, printRemark } from "./comments";

/** A class or property's decorators, and what stands above them. */
export interface Decoration {
  /** The database's comment. */
  doc?: string;
  remarks?: string[];
  decorators: Decorator[];
}

/** In pieces: text, and the names that it needs. */
export type MemberType = (string | { name: string })[];

export interface Member extends Decoration {
  name: string;
  type: MemberType;
}

export interface EntityClass extends Decoration {
  name: string;
  base?: string;
  members: Member[];
}

export function printClass(entity: EntityClass, style: CodeStyle): string {
  const head = `export class ${entity.name}${entity.base ? ` extends ${entity.base}` : ""} {`;
  const members = entity.members.map((member) =>
    [...printDecoration(member, style.indent, style), printProperty(member, style)].join("\n"),
  );
  return [...printDecoration(entity, "", style), head, members.join("\n\n"), "}"].join("\n");
}

function printProperty({ name, type }: Member, style: CodeStyle): string {
  const text = type.map((piece) => (typeof piece === "string" ? piece : piece.name)).join("");
  const oneLine = statement(`${style.indent}${name}!: ${text}`, style);
  // Prettier keeps a named type and its `null` together.
  const isBreakable = text.includes(" | ") && !/^([A-Z_{]|[^ -~])[^|]*(?<!\])( \| null>?)$/.test(text);
  if (!isBreakable || fits(oneLine, style)) return oneLine;
  const inner = style.indent.repeat(2);
  const below = statement(inner + text, style);
  const apart = statement(
    text
      .split(" | ")
      .map((member) => `${inner}| ${member}`)
      .join("\n"),
    style,
  );
  return `${style.indent}${name}!:\n${fits(below, style) ? below : apart}`;
}

function printDecoration({ doc, remarks = [], decorators }: Decoration, indent: string, style: CodeStyle): string[] {
  return [
    ...remarks.flatMap((remark) => printRemark(remark, indent, style)),
    ...printDoc(doc, indent, style),
    ...decorators.map((each) => printDecorator(each, indent, style)),
  ];
}
