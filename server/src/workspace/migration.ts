import { posix } from "node:path";
import type { LiveDatabase } from "../diff/live";
import { planMigration, type PlanInputs } from "../migrate/plan";
import { scriptOf } from "../migrate/script";
import type { Rename } from "../model/migration";
import { normalizeSlashes } from "../model/paths";
import type { Omission } from "../model/schema";
import { allTables, oneOfEachName } from "./ddl";
import { placeOf } from "./ddl-document";
import { migrationHome } from "./migration-folder";
import type { Project } from "./project";
import { entriesOf } from "./files/scan";
import type { Unit, Units } from "./units/units";

export interface MigrationRequest {
  /** The `id` of a unit. It may be left out when only one has a database. */
  unit?: string;
  allowDataLoss?: boolean;
  /** Which of the likely renames to make. `applied` holds the default: yes for a column, and no for the others. */
  renames?: (rename: Rename) => boolean;
  /** Any words, from which the class and the file are named. */
  name?: string;
  /** Absolute. By default, the project's migrations folder. */
  folder?: string;
}

export interface MigrationResult {
  /** The `id` of the unit that was compared. */
  unit: string;
  /** SQL that the database's own client runs as it is. */
  script: string;
  /** True when there is no statement at all, not even a withheld one. */
  isEmpty: boolean;
  /** Every likely rename, made or not. */
  renames: Rename[];
  /** A sentence for each change that is commented out, with what it would lose. */
  withheld: string[];
  /** Sentences about what can stop the script, and about what is left to the user. */
  notes: string[];
  omissions: Omission[];
  /** Where the project keeps its migrations, if that is known. */
  defaultFolder?: string;
  file: {
    /** Absolute, and no file has it yet. */
    path: string;
    text: string;
    /** Set when the data source surely would not load it. */
    unlisted?: boolean;
    /** Sentences about what is left to do once it is written. */
    notes?: string[];
  };
}

export interface MigrationContext {
  project: Project;
  units: Units;
  /** Reads it afresh. Rejects with a readable error. */
  read(url: string): Promise<LiveDatabase>;
  textOf(file: string): string | undefined;
}

export async function migrationFor(request: MigrationRequest, context: MigrationContext): Promise<MigrationResult> {
  const { project, units, textOf } = context;
  const chosen = chooseUnit(request.unit, units);
  const { url } = chosen.connection!;
  const database = await context.read(url);
  const unit = units.modelOf(chosen.id);
  const own = allTables(unit);
  const sharers = units.all().filter(({ id, connection }) => id !== chosen.id && connection?.url === url);
  const inputs: PlanInputs = {
    unit,
    tables: oneOfEachName(own),
    others: [
      ...own.filter(({ managed }) => managed === false),
      ...sharers.flatMap(({ id }) => allTables(units.modelOf(id))),
    ],
    database,
    allowDataLoss: request.allowDataLoss ?? false,
    accepts: request.renames ?? (({ applied }) => applied),
  };
  const plan = planMigration(inputs);
  const { up, down, renames, withheld, omissions } = plan;
  const { root } = unit.info;
  const remarks = [
    ...renames.map(describeRename),
    ...omissions.map(
      ({ what, cause: { at, reason } }) =>
        `Left out: ${what} is unknown, because ${reason} (${placeOf(at, root, textOf)}).`,
    ),
  ];

  const home = migrationHome(project, chosen, unit.migrations.marker);
  const usual = unit.migrations.defaultFolder?.(entriesOf(root).map((entry) => entry.name));
  const defaultFolder = home.folder ?? (usual && posix.join(root, usual));
  const folder = normalizeSlashes(request.folder ?? defaultFolder ?? posix.join(root, "src/migrations"));
  const { keepsForeignKeysOn } = unit.migrations;
  const needsOwnPlan = keepsForeignKeysOn && (up.foreignKeys ?? down.foreignKeys) !== undefined;
  const inFile = needsOwnPlan ? planMigration({ ...inputs, keepsForeignKeysOn }) : plan;
  const { name, text, notes } = unit.migrations.print({
    title: request.name ?? "Update schema",
    now: Date.now(),
    neighbours: [...entriesOf(folder).map((entry) => entry.name), ...home.files.map((file) => posix.basename(file))],
    sample: textOf(home.files.at(-1) ?? chosen.members[0]!.file) ?? "",
    remarks,
    up: inFile.up,
    down: inFile.down,
  });
  const path = posix.join(folder, name);
  const isEmpty = up.steps.length === 0;
  return {
    unit: chosen.id,
    script: scriptOf(up, remarks, database.dialect.alter),
    isEmpty,
    renames,
    withheld,
    notes: plan.notes,
    omissions,
    defaultFolder,
    file: { path, text, notes, unlisted: home.loads(path) === false || undefined },
  };
}

function describeRename({ kind, id, to, applied }: Rename): string {
  return applied
    ? `The ${kind} \`${id}\` is taken to be renamed to \`${to}\`.`
    : `The ${kind} \`${id}\` may have been renamed to \`${to}\`, but is not renamed here.`;
}

function chooseUnit(id: string | undefined, units: Units): Unit {
  const asked = units.all().filter((unit) => (id === undefined || unit.id === id) && unit.members.length > 0);
  const connected = asked.filter(({ connection }) => connection);
  const [unit, other] = connected;
  const problem = units.problems().find(({ blocking }) => blocking)?.message;
  if (asked.length === 0)
    throw new Error(problem ?? (id ? `There is no unit "${id}" with entities.` : "There are no entities."));
  if (!unit)
    throw new Error(problem ?? "There is no database to compare with. Name one with --db or in entity-lens.json.");
  if (!other) return unit;
  const names = connected.map(({ settings }) => settings.info.name).join(", ");
  throw new Error(`There are ${connected.length} units with a database. Choose one with --unit: ${names}.`);
}
