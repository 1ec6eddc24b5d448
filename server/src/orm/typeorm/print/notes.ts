/** Tells the user where the printed code differs from the database. */
import type { EntityDraft } from "../../../model/draft";
import { effectiveType, isSameType } from "./columns";
import type { PrintContext } from "./context";
import { hasTypeormIndexes } from "./relations";

export function notesOn(entities: EntityDraft[], context: PrintContext): string[] {
  return [
    ...typeNotes(entities, context),
    ...entities.flatMap((entity) => cycleNotes(entity, context)),
    ...entities.flatMap(quoteNotes),
    ...unsynchronizedNotes(entities),
  ];
}

function typeNotes(entities: EntityDraft[], context: PrintContext): string[] {
  const columnsByChange = new Map<string, string[]>();
  for (const entity of entities.filter(({ kind }) => kind === "table")) {
    for (const draft of entity.columns) {
      const declared = draft.column.type;
      const printed = effectiveType(draft, entity, context).name;
      if (printed === declared) continue;
      const change = isSameType(printed, context.types.typeOf(draft.column).name)
        ? `TypeORM ${declared === "" ? "needs a type" : `does not take the type ${declared}`}, so ${printed} is used for`
        : `TypeORM gives a key the type of its target, so ${printed} is used for`;
      const columns = columnsByChange.get(change) ?? [];
      columns.push(`${entity.table}.${draft.column.name}`);
      columnsByChange.set(change, columns);
    }
  }
  return [...columnsByChange].map(([change, columns]) => `${change} ${someOf(columns)}.`);
}

function someOf(names: string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(", ")} and ${names.length - 3} more` : names.join(", ");
}

function cycleNotes(entity: EntityDraft, context: PrintContext): string[] {
  return entity.relations
    .filter((relation) => context.cycleBreakers.has(relation))
    .map(
      ({ property }) =>
        `${entity.className}.${property} is declared optional, because TypeORM refuses a cycle of required relations. ` +
        "Its column is still required.",
    );
}

function quoteNotes({ table, columns }: EntityDraft): string[] {
  const hasQuote = [table, ...columns.map(({ column }) => column.name)].some((name) => name.includes('"'));
  return hasQuote ? [`TypeORM 0.3 cannot query ${table}, because it does not escape a double quote in a name.`] : [];
}

function unsynchronizedNotes(entities: EntityDraft[]): string[] {
  const names = entities.flatMap((entity) => [
    ...(entity.kind === "view" ? [entity.table] : []),
    ...entity.indexes.filter((index) => !index.properties).map((index) => index.name),
    ...entity.relations.flatMap((relation) =>
      relation.kind === "link" && relation.owner && !hasTypeormIndexes(relation) ? [relation.table] : [],
    ),
  ]);
  if (names.length === 0) return [];
  return [`TypeORM will neither create nor change what is marked "synchronize: false": ${names.join(", ")}.`];
}
