import type { Drafts, EntityDraft, PrintedEntities, PrintOptions, SkippedTable } from "../../../model/draft";
import { mapInSteps, type Steps } from "../../../model/steps";
import { propertyOf } from "../../print/drafts";
import { enumFiles, indexFile } from "../../print/files";
import { someOf } from "../../print/notes";
import type { SchemaContext } from "../schema/context";
import { additionsTo } from "./additions";
import { entityFile } from "./entity";
import { fit } from "./limits";
import { planOf, type Plan } from "./plan";
import { describe } from "./properties";
import { settingsFor } from "./settings";
import { targetOf, type PrintContext } from "./target";

/** One file an entity. */
export function* printSteps(drafts: Drafts, options: PrintOptions, unit: SchemaContext): Steps<PrintedEntities> {
  const target = targetOf(drafts, unit);
  const fitted = fit(drafts, options.activeRecord ?? false, target);
  yield;
  const all = fitted.entities;
  const byClassName = new Map(all.map((entity) => [entity.className, entity]));
  const context: PrintContext = {
    options,
    target,
    entity: (className) => byClassName.get(className)!,
    pivotOf: (table) => fitted.pivots.get(table),
  };
  const [entities, existing] = [all.filter((each) => !each.existing), all.filter((each) => each.existing)];
  const plans = yield* mapInSteps(entities, (draft) => planOf(draft, context));
  const files = yield* mapInSteps(plans, (plan) => entityFile(plan, context));
  const skipped = [...drafts.skipped, ...fitted.skipped];
  const labels = new Set(skipped.map(({ table }) => table));
  const { tables, defaultSchema } = drafts.live;
  const unmapped = tables.filter(({ schema, name }) =>
    labels.has(schema === defaultSchema ? name : `${schema}.${name}`),
  );
  return {
    files: [...files, ...enumFiles(entities, options), ...(options.index ? [indexFile(all, options)] : [])],
    additions: existing.flatMap((draft) => additionsTo(draft, context)),
    unsynchronized: plans.flatMap(({ entity, unsynchronized: reason }) =>
      reason ? { table: entity.label, reason } : [],
    ),
    overlooked: plans.flatMap((plan) => overlookedIn(plan, context)),
    skipped,
    settings: settingsFor(plans, [...unmapped, ...drafts.bookkeeping], target),
    notes: [
      ...drafts.notes,
      ...fitted.notes,
      ...existing.flatMap((draft) => readOnlyNotes(planOf(draft, context))),
      ...unseenNote(plans),
      ...enumNote(plans, existing, drafts),
    ],
  };
}

function overlookedIn(plan: Plan, context: PrintContext): SkippedTable[] {
  const { table, label } = plan.entity;
  return table.columns.flatMap((column) => {
    const reason = describe(column, plan, context).ignored;
    return reason === undefined ? [] : { table: `${label}.${column.name}`, reason };
  });
}

function readOnlyNotes({ entity, slots }: Plan): string[] {
  return slots.flatMap((slot) => {
    if (!("key" in slot) || slot.persists) return [];
    const [name, column] = [entity.existing!.className, propertyOf(entity, slot.columns[0]!.name)];
    return `${name}.${slot.property} only reads, because ${name}.${column} writes its column. To declare the key, remove that property and "persist: false".`;
  });
}

/** No setting keeps MikroORM from dropping an enum type that none of its tables uses. */
function enumNote(plans: Plan[], existing: EntityDraft[], { live }: Drafts): string[] {
  const managed = [...plans.flatMap((plan) => (plan.unsynchronized ? [] : plan.entity)), ...existing];
  const tables = managed.map(({ table }) => table).filter(({ kind }) => kind === "table");
  const used = tables.flatMap(({ columns }) => columns.flatMap((column) => column.enum ?? []));
  const unused = (live.enums ?? []).filter(
    ({ schema, name }) =>
      tables.some((table) => table.schema === schema) &&
      !used.some((type) => type.schema === schema && type.name === name),
  );
  const names = someOf(unused.map(({ name }) => name));
  return unused.length === 0
    ? []
    : [`MikroORM's next migration will drop these enum types, which no synchronized entity uses: ${names}.`];
}

function unseenNote(plans: Plan[]): string[] {
  const labels = plans
    .filter(
      ({ entity, reading }) => reading.unseenChecks.length > 0 || reading.uniques.length < entity.table.uniques.length,
    )
    .map(({ entity }) => entity.label);
  return labels.length === 0
    ? []
    : [`MikroORM does not see some checks or unique keys of ${someOf(labels)}, so they are only comments.`];
}
