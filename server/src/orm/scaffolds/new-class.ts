/** What a new class amounts to in any ORM. */
import type { NewDecorator, NewMember, Reference } from "../../model/change";
import type { NewClass, NewLink, NewRelation } from "../../model/scaffold";
import { hasKey, inheritedFrom, type ClassContext } from "./classes";
import type { NewFile } from "./new-file";

export function asRelation(link: NewLink): NewRelation {
  return { ...link, cardinality: "many-to-one" };
}

export function isKeyedByLinks({ kind, key, base }: NewClass, context: ClassContext): boolean {
  return kind === "association" && key === undefined && !hasKey(inheritedFrom(base, context));
}

export function holdsKey({ cardinality }: NewRelation): boolean {
  return cardinality.endsWith("to-one");
}

/** `first` is a line that comes before the members. */
export function classLines(
  file: NewFile,
  { kind, name }: NewClass,
  parts: { base?: Reference; decorators: NewDecorator[]; members: NewMember[]; first?: string },
): string[] {
  const { base, decorators, members, first } = parts;
  const parent = base ? ` extends ${file.nameOf(base, "value")}` : "";
  const head = `export ${kind === "base-class" ? "abstract " : ""}class ${name}${parent}`;
  const body = [...(first ? [[first]] : []), ...members.map(file.member)].flatMap((lines) => ["", ...lines]).slice(1);
  return [
    ...decorators.map((decorator) => file.decorator(decorator, 0)),
    ...(body.length > 0 ? [`${head} {`, ...body, "}"] : [`${head} {}`]),
  ];
}
