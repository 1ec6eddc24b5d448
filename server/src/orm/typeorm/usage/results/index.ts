/** The queries of a file that give entities, and what its code reads of them that they did not load. */
import { isAsked, mayComeBetween } from "../../../../flow/results";
import type { CodeNode } from "../../../../model/code";
import type { UsageContext } from "../../../usage";
import { buildersIn } from "../builders";
import { findsIn } from "../finds/finds";
import { loadOfBuilder } from "./builder-load";
import { mayBeFilled } from "./fillers";
import { loadOfFind } from "./find-load";
import { dotted, isLazy, type Lack, type Load } from "./load";
import { traceOf, type Change, type Read, type Trace } from "./trace";

export interface Result extends Trace {
  load: Load;
}

export interface MissingRead extends Read {
  load: Load;
  lack: Lack;
}

export function resultsIn(context: UsageContext): Result[] {
  return context.once(listResults);
}

function listResults(context: UsageContext): Result[] {
  const loads = [
    ...findsIn(context).map((find) => loadOfFind(context, find)),
    ...buildersIn(context).flatMap((builder) => builder.runs.map((run) => loadOfBuilder(context, builder, run))),
  ];
  return loads.flatMap((load) => (load ? [{ load, ...traceOf(context, load) }] : []));
}

/** The first read of each thing that a result lacks. */
export function missingReadsIn(context: UsageContext): MissingRead[] {
  return context.once(listMissingReads);
}

function listMissingReads(context: UsageContext): MissingRead[] {
  return resultsIn(context).flatMap(({ load, reads, changes }) => {
    const missing = new Map<string, MissingRead>();
    for (const read of reads.toSorted((a, b) => a.at.start - b.at.start)) {
      const { property, through, holders } = read;
      const path = dotted([...through, property]);
      const lack = missing.has(path) ? undefined : lackOf(load, read);
      if (!lack || isExpected(read) || changes.some((change) => mayFill(change, path, read.node, load))) continue;
      // What is below a relation that the query did not load came from elsewhere, if at all.
      const isReached = through.every(
        (relation, index) =>
          isLazy(relation) === false &&
          !load.lacksRelation({ property: relation, through: through.slice(0, index), mapped: holders[index]! }),
      );
      const entities = holders.map(({ entity }) => entity);
      if (isReached && !mayBeFilled(context, entities, property)) missing.set(path, { ...read, load, lack });
    }
    return [...missing.values()];
  });
}

function lackOf(load: Load, { property, through, mapped }: Read): Lack | undefined {
  if (property.kind === "column") return load.lacksColumn({ property, through, mapped });
  return isLazy(property) === false ? load.lacksRelation({ property, through, mapped }) : undefined;
}

/** A test may well make sure that something is not loaded. */
function isExpected({ node: { parent } }: Read): boolean {
  const callee = parent?.kind === "call" ? parent.callee : undefined;
  const root = callee?.kind === "member" ? callee.of : callee;
  return root?.kind === "name" && /^(expect|assert)$/.test(root.name);
}

function mayFill({ node, path, below }: Change, wanted: string, read: CodeNode, { call }: Load): boolean {
  const isWithin = path === "" || wanted.startsWith(`${path}.`);
  if (!isWithin && (below || path !== wanted)) return false;
  // Code that asks whether it is there, and then sets it, expects it to be missing.
  if (!below && isAsked(read)) return true;
  return mayComeBetween(node, call, read);
}
