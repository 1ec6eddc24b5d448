/** Moves the selected columns into a class of their own. What would change the implied schema is not offered. */
import { camelCase, commonPrefix, pascalCase, wordsOf } from "../../generate/words";
import type { SourceChange, TextEdit } from "../../model/change";
import { columnsOf, type ColumnProperty, type Entity } from "../../model/entity";
import { sameRef } from "../../model/facts";
import { contains, spanKey, type Span } from "../../model/span";
import type { Refactorer } from "../../orm/refactoring";
import { isCertain } from "../../orm/entities";
import { textEditsFor } from "../../source/edits";
import { allMentions } from "../navigation/mentions";
import { keepsSchema, type Sandbox } from "../trial";
import type { Refactoring } from "./refactorings";

export function extractions(entity: Entity, selection: Span, refactorer: Refactorer, sandbox: Sandbox): Refactoring[] {
  const columns = columnsOf(entity).filter(
    ({ member, declaredIn, embeddedIn }) =>
      sameRef(declaredIn, entity.ref) && embeddedIn.length === 0 && contains(selection, member.nameAt),
  );
  if (entity.kind !== "table" || columns.length === 0 || !columns.every((each) => isCertain(each, entity))) return [];
  const what = columns.length === 1 ? columns[0]!.name : `${columns.length} columns`;
  const offer = (into: string, changes: SourceChange[] | undefined): Refactoring[] => {
    const edits: TextEdit[] = changes ? textEditsFor(changes, sandbox.textOf) : [];
    const isSound = edits.length > 0 && keepsSchema(sandbox, edits);
    return isSound ? [{ title: `Extract ${what} into ${into}`, kind: "extract", edits }] : [];
  };
  const text = sandbox.textOf(entity.at.file) ?? "";
  const members = columns.map(({ member }) => member.nameAt);
  const name = freeName(`${entity.name}Base`, (taken) => text.includes(taken));
  return [
    ...offer("an embeddable", intoEmbeddable(entity, columns, text, refactorer, sandbox)),
    ...offer("a base class", [
      { kind: "extract-class", on: entity.nameAt, name, members, decorators: refactorer.baseClassDecorators(entity) },
    ]),
  ];
}

export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let count = 2; isTaken(name); count++) name = `${wanted}${count}`;
  return name;
}

function intoEmbeddable(
  entity: Entity,
  columns: ColumnProperty[],
  text: string,
  refactorer: Refactorer,
  { units, textOf }: Sandbox,
): SourceChange[] | undefined {
  // Every lookup by key would have to change with it.
  if (columns.some(({ primary }) => primary !== false)) return undefined;
  const shared = columns.length > 1 ? commonPrefix(columns.map(({ name }) => wordsOf(name))) : [];
  const words = shared.length > 0 ? shared : ["details"];
  const property = freeName(camelCase(words), (taken) => entity.members.some(({ name }) => name === taken));
  const name = freeName(entity.name + pascalCase(words), (taken) => text.includes(taken));
  const ref = { file: entity.ref.file, name };

  const members = columns.map(({ member }) => member.nameAt);
  const moved = new Set(members.map(spanKey));
  const paths = allMentions(units, textOf).filter(
    ({ startsPath, declaration }) => startsPath && moved.has(spanKey(declaration.nameAt)),
  );
  if (paths.some(({ form }) => form === "hidden")) return undefined;
  const { onClass, onHolder } = refactorer.embeddableDecorators(entity, ref);
  const holder = { name: property, type: [ref], decorators: [onHolder] };
  return [
    { kind: "extract-class", on: entity.nameAt, name, members, holder, decorators: onClass },
    ...paths.map(({ at, text: column, form }): SourceChange => {
      const path = `${property}.${column}`;
      const quote = /["']/.exec(text)?.[0] ?? '"';
      return { kind: "replace", at, code: form === "key" ? quote + path + quote : path };
    }),
  ];
}
