/** Tells the user where the printed code differs from the database. */
import type { EntityDraft } from "../../../model/draft";
import { groupBy } from "../../../model/groups";
import { someOf } from "../../print/notes";
import type { PrintContext } from "./context";
import { whyLinkIsLeftAlone } from "./links";
import type { Plan } from "./plan";

export function notesOn(plans: Plan[], existing: EntityDraft[], context: PrintContext): string[] {
  const entities = plans.map(({ entity }) => entity);
  const all = [...entities, ...existing];
  const leftAlone = {
    views: entities.filter(({ table }) => table.kind === "view").map(({ label }) => label),
    "link tables": all.flatMap((entity) => unmanagedLinks(entity, context)),
    indexes: plans.flatMap(({ entity, reading }) =>
      entity.table.indexes.filter((index) => reading.index(index) === "named").map(({ name }) => name),
    ),
  };
  const unseen = plans.filter(({ entity, reading }) => reading.checks.length < entity.table.checks.length);
  return [
    ...typeNotes(entities, context),
    ...all.flatMap((entity) => cycleNotes(entity, context)),
    ...Object.entries(leftAlone)
      .filter(([, names]) => names.length > 0)
      .map(([what, names]) => `TypeORM will neither create nor change these ${what}: ${someOf(names)}.`),
    ...(unseen.length > 0
      ? [
          `TypeORM does not see the checks of ${someOf(unseen.map(({ entity }) => entity.label))}, so they are only comments.`,
        ]
      : []),
  ];
}

function unmanagedLinks(entity: EntityDraft, context: PrintContext): string[] {
  return entity.relations.flatMap((relation) =>
    relation.kind === "link" && relation.owner && whyLinkIsLeftAlone(relation, entity, context) ? relation.label : [],
  );
}

function typeNotes(entities: EntityDraft[], { types }: PrintContext): string[] {
  const changes = entities.flatMap(({ table, label }) =>
    (table.kind === "table" ? table.columns : []).flatMap((column) => {
      const { name, approximate } = types.typeOf(column);
      const lack = column.type === "" ? "needs a type" : `does not take the type ${column.type}`;
      return approximate
        ? { change: `TypeORM ${lack}, so ${name} is used for`, column: `${label}.${column.name}` }
        : [];
    }),
  );
  return [...groupBy(changes, ({ change }) => change)].map(
    ([change, group]) => `${change} ${someOf(group.map(({ column }) => column))}.`,
  );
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
