import type { Drafts, EntityDraft, PrintedEntities, PrintOptions } from "../../../model/draft";
import { mapInSteps, type Steps } from "../../../model/steps";
import type { SchemaContext } from "../schema/context";
import { additionsTo } from "./additions";
import { columnTypesOf } from "./column-types";
import type { PrintContext } from "./context";
import { findCycleBreakers } from "./cycles";
import { enumFiles, indexFile } from "../../print/files";
import { entityFile } from "./files";
import { withoutClashes, withoutUnqueryable } from "./limits";
import { notesOn } from "./notes";
import { planOf } from "./plan";
import { readers } from "./reading/readers";
import { targetOf } from "./target";

/** One file an entity. Without a unit, for the default naming strategy in TypeORM 0.3 and 1.x alike. */
export function* printSteps(drafts: Drafts, options: PrintOptions, unit?: SchemaContext): Steps<PrintedEntities> {
  const target = targetOf(drafts, unit);
  const types = columnTypesOf(drafts.dialect);
  const renamed = withoutClashes([...drafts.entities, ...drafts.existing], options.activeRecord ?? false);
  yield;
  const { entities: all, skipped } = withoutUnqueryable(renamed, types.quoteMark, target);
  const byClassName = new Map(all.map((entity) => [entity.className, entity]));
  const entity = (className: string): EntityDraft => byClassName.get(className)!;
  const context: PrintContext = {
    options,
    target,
    types,
    entity,
    read: readers[drafts.dialect]({ live: drafts.live, target, types }),
    cycleBreakers: findCycleBreakers(all, entity),
  };
  const [entities, existing] = [all.filter((each) => !each.existing), all.filter((each) => each.existing)];
  const plans = yield* mapInSteps(entities, (draft) => planOf(draft, context));
  const files = yield* mapInSteps(plans, (plan) => entityFile(plan, context));
  return {
    files: [...files, ...enumFiles(entities, options), ...(options.index ? [indexFile(all, options)] : [])],
    additions: existing.flatMap((draft) => additionsTo(draft, context)),
    unsynchronized: plans.flatMap((plan) =>
      plan.unsynchronized === undefined ? [] : { table: plan.entity.label, reason: plan.unsynchronized },
    ),
    skipped: [...drafts.skipped, ...skipped],
    notes: [...drafts.notes, ...notesOn(plans, existing, context)],
  };
}
