/** Gives each enumerated column of a table its enum. */
import type { EntityDraft, EnumDraft } from "../model/draft";
import { groupBy } from "../model/groups";
import type { Column, Schema } from "../model/schema";
import { enumMemberScope, qualifierAmong, type Scope } from "./names";
import { wordsOf, type Words } from "./words";

export function addEnums(entities: EntityDraft[], live: Schema, scope: Scope): void {
  const qualifierOf = qualifierAmong(live.enums ?? [], live.defaultSchema);
  const uses = live.tables
    .filter(({ kind, partitionOf }) => kind === "table" && !partitionOf)
    .flatMap(({ columns }) => [...new Set(columns.flatMap((column) => typeOf(column) ?? []))]);
  const users = groupBy(uses, (type) => type);
  const byType = new Map<string | undefined, EnumDraft>();

  function nameFor({ enum: type, name }: Column, className: string): string {
    const ofColumn = [...wordsOf(className), ...wordsOf(name)];
    if (type?.name === undefined) return scope.claim(ofColumn, [...ofColumn, "enum"]);
    const words = [...qualifierOf({ schema: type.schema, name: type.name }), ...withoutSuffix(wordsOf(type.name))];
    return words.length > 0 ? scope.claim(words, [...words, "enum"]) : scope.claim(ofColumn);
  }

  for (const { className, table, columns } of entities) {
    for (const draft of table.kind === "table" ? columns : []) {
      const values = draft.column.enum?.values ?? [];
      if (values.length === 0) continue;
      const type = typeOf(draft.column);
      const members = enumMemberScope();
      draft.enum = byType.get(type) ?? {
        name: nameFor(draft.column, className),
        members: values.map((value) => ({ name: members.claim(wordsOf(value)), value })),
        shared: type !== undefined && (users.get(type)?.length ?? 0) > 1,
      };
      if (type !== undefined) byType.set(type, draft.enum);
    }
  }
}

/** Where an enum is a type of its own, what tells it from the others. */
function typeOf(column: Column): string | undefined {
  return column.enum?.name === undefined ? undefined : JSON.stringify([column.enum.schema, column.enum.name]);
}

function withoutSuffix(words: Words): Words {
  return words.length > 1 && words.at(-1) === "enum" ? words.slice(0, -1) : words;
}
