/** The steps that take a database to the implied schema, and those that take it back. It knows no ORM and no dialect. */
import type { Stated } from "../db/alter";
import { qualifiedKey } from "../model/names";
import { knownPartOf } from "../db/ddl-known";
import { liveDatabase, type LiveDatabase } from "../diff/live";
import type { Direction, Rename, Step } from "../model/migration";
import type { ImpliedTable, Omission, Table } from "../model/schema";
import type { UnitModel } from "../orm/unit-model";
import { fatesOf, type Mapping, type TableFate } from "./fates";
import { type FormerNames, localTable, underLiveNames } from "./names";
import { needsValue } from "./obstacles";
import { renameSteps } from "./rename-steps";
import { chooseRenames, type Offer } from "./renames";
import { supportSteps } from "./support";
import { legOf, worded, type Passage } from "./transition";
import { planViews, viewsInTheWay } from "./views";

export interface PlanInputs {
  unit: UnitModel;
  /** The tables that the ORM may change, one of each name. */
  tables: ImpliedTable[];
  /** Other mappings onto the same database. What they map is not dropped, nor taken for a former name. */
  others: ImpliedTable[];
  database: LiveDatabase;
  allowDataLoss: boolean;
  /** For steps that run inside a transaction which is not theirs. */
  keepsForeignKeysOn?: boolean;
  accepts(rename: Rename): boolean;
}

export interface Plan {
  up: Direction;
  down: Direction;
  renames: Rename[];
  withheld: string[];
  notes: string[];
  omissions: Omission[];
}

export function planMigration(inputs: PlanInputs): Plan {
  const { unit, allowDataLoss, keepsForeignKeysOn } = inputs;
  const database = asStated(inputs.database);
  const { dialect, schema } = database;
  const { alter, ddl } = dialect;
  const tables = inputs.tables.map((table) => localTable(table, schema));
  const others = inputs.others.map((table) => localTable(table, schema));
  const renames: Rename[] = [];
  const offer = offerTo(inputs.accepts, renames);
  const former = chooseRenames(tables, others, database, offer);
  const notes: string[] = [];
  const mappings = mappingsOf(tables, former, database, notes);

  const liveOf = ({ known }: Mapping): Stated | undefined => database.table(known.name, known.schema);
  const tableMappings = mappings.filter(({ known }) => known.kind === "table");
  const viewMappings = mappings.filter(({ known }) => known.kind === "view");
  const overTables = viewMappings.filter((mapping) => liveOf(mapping)?.kind === "table");
  const fates = [
    ...fatesOf(tableMappings, { database, others, offer, isMadeName: unit.migrations.isMadeName }),
    ...overTables.map(liveOf).map((live): TableFate => {
      const reasons = [`Dropping the table \`${live!.name}\` for the view of that name loses its rows.`];
      return { live, safe: live, columns: [], reasons };
    }),
  ].map((fate) => ({
    ...fate,
    safe: worded(fate.live, fate.safe, dialect),
    full: worded(fate.live, fate.full, dialect),
  }));
  const outcome = (fate: TableFate): Stated | undefined => (allowDataLoss ? fate.full : fate.safe);

  const forth = legOf(
    fates.map((fate) => ({ before: fate.live, after: outcome(fate), columns: fate.columns })),
    database,
  );
  const views = planViews(
    viewMappings.filter((mapping) => allowDataLoss || !overTables.includes(mapping)),
    tableMappings.flatMap((mapping) => liveOf(mapping) ?? []).filter(({ kind }) => kind === "view"),
    forth.changed,
    former,
    database,
  );
  const renaming = renameSteps(
    former,
    fates.flatMap((fate) => outcome(fate) ?? []),
    alter,
  );
  const support = supportSteps({
    unit,
    database,
    tables: inputs.tables,
    former,
    forth,
    views,
    renamed: renaming.renamed,
  });
  const dropViews = (list: Table[]): string[] => [...list].reverse().map(alter.dropView);
  const restoreViews = (list: Stated[]): string[] => list.flatMap((view) => alter.restoreView(view, schema));
  const meanwhile = [...views.kept, ...views.made];

  const withheld = allowDataLoss
    ? []
    : fates.flatMap((it) => [...it.columns.flatMap(({ loss }) => loss ?? []), ...it.reasons]);
  function withheldSteps(): Step[] {
    const rest = legOf(
      fates.map(({ safe, full, columns }) => ({ before: safe, after: full, columns })),
      database,
      (table) => fates.find(({ full }) => full === table)?.reasons ?? [],
    );
    const lifted = viewsInTheWay(views.kept, rest.changed, dialect);
    const steps = [
      ...dropViews(lifted),
      ...rest.steps(
        views.kept.filter((it) => !lifted.includes(it)),
        keepsForeignKeysOn,
      ),
      ...restoreViews(lifted),
    ];
    return [
      { note: "What follows can lose data, so it is commented out. To run it, plan again and allow data loss." },
      ...steps.map((step) => (typeof step === "string" ? { withheld: step } : step)),
    ];
  }

  const up: Step[] = [
    ...views.notes.map((note) => ({ note })),
    ...dropViews(views.dropped),
    ...support.first,
    ...forth.steps(meanwhile, keepsForeignKeysOn),
    ...(withheld.length > 0 ? withheldSteps() : []),
    ...restoreViews(views.early),
    ...renaming.up,
    ...views.late.flatMap((view) =>
      views.made.includes(view)
        ? [...ddl.createView(view), ...view.wording!.attached.map(({ sql }) => sql)]
        : restoreViews([view]),
    ),
    ...support.records.up,
  ];

  const back = fates.map((fate) => ({
    before: outcome(fate),
    after: restored(fate, outcome(fate), database),
    columns: fate.columns,
  }));
  const down: Step[] = [
    ...dropViews([...views.early, ...views.late]),
    ...renaming.down,
    ...legOf(back, database, (table) => whatStaysLost(table, back)).steps(
      [...views.kept, ...views.dropped.map((view) => ({ ...view, columns: [] }))],
      keepsForeignKeysOn,
    ),
    ...restoreViews(views.dropped),
    ...support.records.down,
  ];

  return {
    up: { ...alter.sessionFor(up), steps: up },
    down: { ...alter.sessionFor(down), steps: down },
    renames,
    withheld,
    notes: [...notes, ...forth.cautions, ...views.notes],
    omissions: [...knownPartOf(inputs.tables).omissions, ...support.omissions],
  };
}

function asStated({ schema, dialect, label }: LiveDatabase): LiveDatabase {
  const wordings = new Map(schema.wordings?.map((wording) => [qualifiedKey(wording), wording]));
  const tables = schema.tables.map((it): Stated => ({
    ...localTable(it, schema),
    wording: wordings.get(qualifiedKey(it)),
  }));
  return liveDatabase({ ...schema, tables }, dialect, label);
}

/** A column keeps its values under any name. Any other rename is a guess about a table or rows that no entity maps. */
function offerTo(accepts: PlanInputs["accepts"], renames: Rename[]): Offer {
  return (kind, owner, from, to) => {
    const id = [...owner.filter((part) => part !== undefined), from].join(".");
    const known = renames.find((rename) => rename.kind === kind && rename.id === id);
    if (known) return known.applied;
    const rename: Rename = { kind, id, from, to, applied: kind === "column" };
    renames.push({ ...rename, applied: accepts(rename) });
    return renames.at(-1)!.applied;
  };
}

function mappingsOf(tables: ImpliedTable[], former: FormerNames, database: LiveDatabase, notes: string[]): Mapping[] {
  const moved = tables.map((table) => underLiveNames(table, former, database));
  const byKey = new Map(moved.map((table) => [qualifiedKey(table as Table), table]));
  const known = new Map(knownPartOf(moved).tables.map((table) => [qualifiedKey(table), table]));
  return [...known].flatMap(([key, table]) => {
    const obstacle = whyUntouched(table, database);
    if (obstacle) notes.push(`\`${table.name}\` is left as it is, because ${obstacle}.`);
    return obstacle ? [] : [{ implied: byKey.get(key)!, known: table }];
  });
}

function whyUntouched({ name, schema }: Table, database: LiveDatabase): string | undefined {
  const live: Stated | undefined = database.table(name, schema);
  if (!live) return database.lacksTable(name, schema) ? undefined : "this connection cannot tell whether it exists";
  if (live.unreadable !== undefined && live.kind === "table") return `it cannot be read: ${live.unreadable}`;
  if (/^CREATE VIRTUAL /i.test(live.wording?.create ?? "")) return "it is a virtual table";
  return live.mayHideColumns ? "this user may not see all of its columns" : undefined;
}

/** Sentences on what the way down cannot give back to a table. */
function whatStaysLost(table: Table, back: Passage[]): string[] {
  const { before, after } = back.find((it) => it.after === table) ?? {};
  if (!after) return [];
  if (!before) return [`\`${table.name}\` comes back without its rows.`];
  return after.columns
    .filter(({ name, computed }) => !computed && !before.columns.some((it) => it.name === name))
    .map(
      ({ name, nullable }) =>
        `\`${table.name}.${name}\` comes back without its values${nullable ? ", and takes NULL" : ""}.`,
    );
}

/** The table as it was, but that a column which lost its values cannot demand any. */
function restored({ live }: TableFate, outcome: Stated | undefined, { dialect }: LiveDatabase): Stated | undefined {
  if (!live || !outcome) return live;
  const emptied = live.columns.filter((it) => needsValue(it) && !outcome.columns.some(({ name }) => name === it.name));
  if (emptied.length === 0) return live;
  const columns = live.columns.map((column) => (emptied.includes(column) ? { ...column, nullable: true } : column));
  const primaryKey = emptied.some(({ name }) => live.primaryKey?.columns.includes(name)) ? undefined : live.primaryKey;
  return worded(live, { ...live, columns, primaryKey }, dialect);
}
