/** Links each name that a decorator spells out to the class or member that it stands for. */
import type { Entity, Property } from "../../model/entity";
import type { Value } from "../../model/facts";
import { spanKey, type Span } from "../../model/span";
import { ifKnown } from "../../model/unknown";
import type { WrittenName } from "../../orm/refactoring";
import type { UnitModel } from "../../orm/unit-model";
import { allEntities, targetEntity, withChildren } from "../../orm/entities";
import type { TextOf } from "../../source/edits/modules";
import { membersOnPath } from "./places";

export interface Declaration {
  name: string;
  nameAt: Span;
}

export interface Mention {
  /** One name, without quotes. For a `hidden` one, the code that brings it in. */
  at: Span;
  /** A table's or a column's name leads to a declaration too, but does not follow its renaming. */
  text: string;
  declaration: Declaration;
  /**
   * `typed` is one that the compiler follows by itself. `hidden` comes out of a constant or a computation, or is not
   * sure. A `column` reaches the database as it is, so it stays right only if the column keeps its name.
   */
  form: "string" | "key" | "member" | "typed" | "hidden" | "column";
  /** Whether it starts a path from the entity, and so would need the name of an embedded in front. */
  startsPath: boolean;
}

export function allMentions(units: UnitModel[], textOf: TextOf): Mention[] {
  const found = units.flatMap((unit) =>
    allEntities(unit).flatMap((entity) =>
      unit.refactorer.namesWrittenIn(entity).flatMap((name) => mentionsOf(name, unit, textOf)),
    ),
  );
  // A base class is read once for each heir, and an entity once for each unit.
  return [...new Map(found.map((each) => [`${spanKey(each.at)} ${spanKey(each.declaration.nameAt)}`, each])).values()];
}

function mentionsOf(name: WrittenName, unit: UnitModel, textOf: TextOf): Mention[] {
  const { value } = name.written;
  if (typeof value !== "string") return [];
  const entity = unit.entityNamedBy(name.of);
  if (!entity) return [];
  const parts = name.names === "path" ? value.split(".") : [value];
  const declarations =
    name.names === "entity"
      ? [entity]
      : name.names === "path"
        ? alongPath(entity, parts, unit)
        : [columnNamed(entity, value, unit)?.member];
  const { form, places } = spelling(name, parts, textOf);
  // In an embeddable, only the end of the path is written.
  const unwritten = parts.length - places.length;
  return places.flatMap((at, index) => {
    const declaration = declarations[unwritten + index];
    const startsPath = name.names === "path" && unwritten + index === 0;
    return declaration ? [{ at, text: parts[unwritten + index]!, declaration, form, startsPath }] : [];
  });
}

function propertiesOf(entity: Entity, unit: UnitModel): Property[] {
  return withChildren(entity, unit).flatMap(({ properties }) => properties);
}

export function alongPath(entity: Entity, parts: string[], unit: UnitModel): Declaration[] {
  const path = `${parts.join(".")}.`;
  const property = propertiesOf(entity, unit).find((each) => path.startsWith(`${each.path}.`));
  if (!property) return [];
  const members = membersOnPath(property);
  // `owner.id` is the join column that refers to the owner's `id`.
  const target = property.kind === "relation" && parts.length > members.length && targetEntity(property, unit);
  return target ? [...members, ...alongPath(target, parts.slice(members.length), unit)] : members;
}

function columnNamed(entity: Entity, name: string, unit: UnitModel): Property | undefined {
  return (
    propertiesOf(entity, unit).find((property) => property.name === name) ??
    unit.tablesOf(unit.rootOf(entity))[0]?.columns.find((column) => ifKnown(column.name) === name)?.origin?.property
  );
}

/** Where the last of `parts` are written, as many as are. */
function spelling(
  { written, decorator, typed }: WrittenName,
  parts: string[],
  textOf: TextOf,
): { form: Mention["form"]; places: Span[] } {
  const endsPath = (text: string): boolean => `.${parts.join(".")}`.endsWith(`.${text.trim()}`);
  const candidates = decorator.args.flatMap(leavesOf).filter((leaf) => {
    if (leaf.kind === "parameter") return leaf.path.join(".") === parts.join(".");
    return leaf.kind === "literal" && typeof leaf.value === "string" && endsPath(leaf.value);
  });
  // The model reports a value from a constant on its decorator, but the value knows where it was written.
  const isElsewhere = spanKey(written.at) === spanKey(decorator.nameAt);
  const at = isElsewhere && candidates.length === 1 ? candidates[0]!.at : written.at;
  const source = textOf(at.file) ?? "";
  const code = source.slice(at.start, at.end);
  const placesOf = (text: string, start: number): Span[] =>
    [...text.matchAll(/[^.\s]+/g)].map(({ 0: part, index }) => ({
      file: at.file,
      start: start + index,
      end: start + index + part.length,
    }));

  const quoted = /^(["'`])(.+?)\1(\s+(as|satisfies)\s.*)?$/s.exec(code)?.[2];
  if (quoted !== undefined && endsPath(quoted)) return { form: "string", places: placesOf(quoted, at.start + 1) };

  const lead = source.slice(Math.max(at.start - 200, 0), at.start);
  const key = /(?<=[{,]\s*)(["']?)([\p{ID_Continue}$.]+)\1\s*:\s*$/u.exec(lead);
  if (key && key[2] === parts.join(".")) {
    const start = at.start - key[0].length + key[1]!.length;
    return { form: key[1] ? "string" : "key", places: placesOf(key[2]!, start) };
  }

  const names = [...code.matchAll(/[\p{ID_Continue}$]+/gu)].slice(-parts.length);
  const isMember = candidates.some((leaf) => leaf.kind === "parameter" && spanKey(leaf.at) === spanKey(at));
  if (isMember && names.map(([name]) => name).join(".") === parts.join(".") && names[0]!.index > 0) {
    const places = names.flatMap(({ 0: name, index }) => placesOf(name, at.start + index));
    return { form: typed ? "typed" : "member", places };
  }
  return { form: "hidden", places: parts.map(() => written.at) };
}

function leavesOf(value: Value): Value[] {
  if (value.kind === "function") return leavesOf(value.returns);
  if (value.kind === "array") return value.items.flatMap(leavesOf);
  return value.kind === "object" ? [...value.entries.values()].flatMap(leavesOf) : [value];
}
