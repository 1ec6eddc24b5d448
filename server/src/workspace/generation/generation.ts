/** From a database and a folder to the files and edits that map it. Nothing here writes to the disk. */
import { posix } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Dialect } from "../../db/dialect";
import { liveDatabase } from "../../diff/live";
import { labelOf, selectTables } from "../../generate/selection";
import type { TextEdit } from "../../model/change";
import type { FileNaming } from "../../model/conventions";
import type { PrintOptions, SkippedTable } from "../../model/draft";
import { refKey } from "../../model/facts";
import { isWithin } from "../../model/paths";
import type { Schema } from "../../model/schema";
import { pace } from "../../model/steps";
import { conventionsIn } from "../conventions/conventions";
import type { Engine } from "../engine";
import type { Mapping } from "./existing";
import { addMembers, declareLeftOutKeys, recordLinks } from "./linking";
import { addInverseSides, settleKeys } from "./new-relations";
import { placeFiles, updateIndex } from "./placing";
import { registerEntities } from "./registration";
import { openScratch, type Surroundings } from "./scratch";
import type { Counts } from "./summary";
import { survey, type SurveyRequest } from "./survey";
import { targetOf, type Target } from "./target";
import { updateInPlace, type Outcome } from "./updates";

export interface GenerateRequest extends SurveyRequest, Pick<PrintOptions, "lazyRelations" | "activeRecord" | "index"> {
  /** The `id` of a connection. It may be left out when there is only one. */
  connection?: string;
  fileNaming?: Partial<FileNaming>;
  /** Whether an update removes the properties whose column the table lacks. */
  removeMissing?: boolean;
}

export interface GeneratedFile {
  /** Absolute, with forward slashes, and always directly in `outDir`. */
  path: string;
  text: string;
  /** Absent for an enum and the index. */
  table?: string;
  /** Whether writing it would replace a file. */
  exists: boolean;
}

export interface GenerateResult {
  files: GeneratedFile[];
  /** To existing entities, their index, and the data sources' lists. */
  edits: TextEdit[];
  /** The text that each file with edits, or in the way, has now. */
  originals: Map<string, string>;
  counts: Counts;
  skipped: SkippedTable[];
  /** Of the new entities. */
  unsynchronized: SkippedTable[];
  /** The properties that `removeMissing` would remove. */
  missing: string[];
  /** Whole sentences about what will not work until the user acts. */
  warnings: string[];
  /** Whole sentences about what the code could not say as the database does. */
  notes: string[];
}

export interface GenerationContext {
  schema: Schema;
  dialect: Dialect;
  url?: string;
  around?: Surroundings;
  /** Called between the steps of the work, with the part that is done. It may throw to end it. */
  onProgress?: (message: string, fraction: number) => void;
}

export function targetFor(request: SurveyRequest, { schema, dialect, url }: GenerationContext, engine: Engine): Target {
  const database = liveDatabase(schema, dialect, url === undefined ? "the database" : dialect.describe(url).label);
  return targetOf(request, { database, url }, engine);
}

/** Throws a readable error for a choice that cannot be met. */
export async function planGeneration(request: GenerateRequest, context: GenerationContext): Promise<GenerateResult> {
  const { outDir } = request;
  async function reach(message: string, fraction: number): Promise<void> {
    // Lets the server answer other requests, and hear of a cancellation.
    await setImmediate();
    context.onProgress?.(message, fraction);
  }

  await reach("Reading the project", 0);
  const scratch = openScratch(outDir, context.around);
  const target = targetFor(request, context, scratch);
  const options = printOptions(request, scratch);
  const naming = (): Promise<void> => reach("Naming classes and relations", 0.2);
  await naming();
  const surveyed = await pace(survey(request, target, scratch), naming);
  const { existing, drafts } = surveyed;
  const printed = await pace(target.context().unit.printSteps(drafts, options), () => reach("Writing the code", 0.3));
  const placed = placeFiles(printed.files, outDir, existing, scratch);
  const created = placed.flatMap(({ path, className }) => (className ? [{ file: path, name: className }] : []));
  target.join(created);

  await reach("Linking entities", 0.5);
  const changed = [
    ...addMembers(printed.additions, surveyed, target, scratch),
    ...recordLinks(surveyed, [...created, ...existing.mappings.map(({ entity }) => entity.ref)], scratch),
  ];
  const { chosen, elsewhere } = entitiesToUpdate(request, existing.mappings, context);
  const outcomes: Outcome[] = [];
  for (const mapping of chosen) {
    const { ref } = mapping.entity;
    await reach(`Updating ${ref.name}`, 0.5 + (0.4 * outcomes.length) / chosen.length);
    if (declareLeftOutKeys(mapping, surveyed, target, scratch)) changed.push(ref);
    outcomes.push(updateInPlace(mapping, request.removeMissing ?? false, target, scratch));
    if (outcomes.at(-1)!.isChanged) changed.push(ref);
  }
  const changedKeys = new Set(changed.map(refKey));
  const isChanged = ({ entity }: Mapping): boolean => changedKeys.has(refKey(entity.ref));
  const grown = existing.mappings.filter((mapping) => mapping.table && isChanged(mapping));
  for (const mapping of grown)
    for (const ref of addInverseSides(mapping, surveyed.choices, target, scratch)) changedKeys.add(refKey(ref));
  const unsettled = grown.flatMap((mapping) => settleKeys(mapping, target, scratch));

  await reach("Registering entities", 0.9);
  updateIndex(created, existing, options, scratch);
  const unregistered = request.ignoreExisting || created.length === 0 ? [] : registerEntities(created, target, scratch);

  const final = placed.map((file) => ({ ...file, text: scratch.files.text(file.path)! }));
  const entityFiles = final.filter(({ kind }) => kind === "entity");
  const counted = [...chosen, ...elsewhere];
  const same = entityFiles.filter(({ before, text }) => before === text).length;
  const fresh = entityFiles.filter(({ before }) => before === undefined).length;
  return {
    files: final
      .filter(({ before, text }) => before !== text)
      .map(({ path, text, table, before }) => ({ path, text, table, exists: before !== undefined })),
    edits: scratch.edits(),
    originals: scratch.originals,
    counts: {
      created: fresh,
      updated: existing.mappings.filter(isChanged).length + entityFiles.length - fresh - same,
      unchanged: counted.filter((mapping) => !isChanged(mapping)).length + same,
      skipped: printed.skipped.length,
      unsynchronized:
        printed.unsynchronized.length +
        counted.filter(({ implied, table }) => implied?.managed === false && table?.kind === "table").length,
    },
    skipped: printed.skipped,
    unsynchronized: printed.unsynchronized,
    missing: outcomes.flatMap(({ missing }) => missing),
    warnings: [
      ...unregistered,
      ...unsettled,
      ...(printed.settings ?? []).map(({ advice }) => advice),
      ...(request.tables ? [] : withoutTable(existing.mappings, outDir, target)),
    ],
    notes: [
      ...outcomes.flatMap(({ left }) => left),
      ...elsewhereNote(elsewhere, context),
      ...(printed.overlooked ?? []).map(({ table, reason }) => `Changes to ${table} are ignored, because ${reason}.`),
      ...printed.notes,
    ],
  };
}

function printOptions(request: GenerateRequest, engine: Engine): PrintOptions {
  const { outDir: folder, lazyRelations, activeRecord, index } = request;
  const conventions = conventionsIn(folder, engine);
  const { case: letterCase = conventions.fileNaming.case, suffix = conventions.fileNaming.suffix } =
    request.fileNaming ?? {};
  if (!/^([.-][\w-]+)*$/.test(suffix) || suffix.endsWith(".d"))
    throw new Error(`"${suffix}" cannot end a file's name. A suffix looks like .entity, or is empty.`);
  return { ...conventions, fileNaming: { case: letterCase, suffix }, folder, lazyRelations, activeRecord, index };
}

/** Naming only a folder is not asking to change what is outside it. */
function entitiesToUpdate(
  { tables, outDir }: GenerateRequest,
  mappings: Mapping[],
  { schema, dialect }: GenerationContext,
): Record<"chosen" | "elsewhere", Mapping[]> {
  const selected = new Set(selectTables(schema, dialect, tables).chosen);
  const mapped = mappings.filter(({ table }) => table && selected.has(table));
  const isChosen = ({ entity }: Mapping): boolean => tables !== undefined || isWithin(outDir, entity.ref.file);
  return { chosen: mapped.filter(isChosen), elsewhere: mapped.filter((mapping) => !isChosen(mapping)) };
}

function elsewhereNote([first, ...others]: Mapping[], { schema }: GenerationContext): string[] {
  if (!first) return [];
  const name = labelOf(first.table!, schema);
  const subject = others.length > 0 ? `${name} and ${others.length} more have entities` : `${name} has an entity`;
  const folder = posix.dirname(first.entity.ref.file);
  return [
    `${subject} outside the folder, as in ${folder}. Those are linked to, and updated only if their table is named.`,
  ];
}

function withoutTable(mappings: Mapping[], folder: string, { database }: Target): string[] {
  return mappings
    .filter(
      ({ entity, table, implied }) => !table && typeof implied?.name === "string" && isWithin(folder, entity.ref.file),
    )
    .map(
      ({ entity, implied }) => `${entity.name} maps ${implied!.name as string}, which ${database.label} does not have.`,
    );
}
