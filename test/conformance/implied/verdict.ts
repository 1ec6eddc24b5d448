/** Holds what we imply from one model to what the real TypeORM does with it, in both directions. */
import { relative } from "node:path";
import type { Primitive } from "../../../server/src/model/facts";
import type { Schema } from "../../../server/src/model/schema";
import { pendingStatements, type TypeormVersion } from "../../support/real-typeorm";
import type { Bench } from "./benches";
import { createCache, hashOf } from "./cache";
import { catalogueDifferences } from "./catalogues";
import { loadEntities, snakeStrategyIn, typeormIn, type Model } from "./models";
import { readFolder } from "./ours";

export interface Setup {
  version: TypeormVersion;
  /** Data source options, such as `entityPrefix`. */
  options?: Record<string, Primitive>;
  snake?: boolean;
}

export interface Verdict {
  /**
   * What TypeORM does with the model by itself. `unsettled` is a schema that it creates and then wants to change.
   * `withheld` is a model that is not given to it, since it would write outside the bench.
   */
  typeorm: "settles" | "unsettled" | "fails" | "withheld";
  /** Why TypeORM does not settle. */
  reason?: string;
  /** Empty when we agree with it. */
  faults: string[];
}

type Creation = { error: string; withheld?: boolean } | { catalogue: Schema; pending: string[] };

class Withheld extends Error {}

/** All data sources read one global metadata store while they start, so they start in turn. */
let turn: Promise<unknown> = Promise.resolve();

function startDataSource(model: Model, bench: Bench, { version, options, snake }: Setup) {
  const started = turn.then(() => {
    const { DataSource, getMetadataArgsStorage } = typeormIn(version);
    const entities = loadEntities(model, version);
    const { tables, joinTables } = getMetadataArgsStorage();
    const all = [...tables, ...joinTables, ...entities.map((entity) => entity.options ?? {})];
    if (bench.dialect === "sqlite" && all.some(({ database }) => database))
      throw new Withheld("an entity names a SQLite file of its own");
    const namingStrategy = snake ? snakeStrategyIn(version) : undefined;
    return new DataSource({ ...options, ...bench.typeormOptions, entities, namingStrategy }).initialize();
  });
  turn = started.catch(() => undefined);
  return started;
}

export async function judge(
  model: Model,
  bench: Bench,
  setup: Setup,
  { cache = createCache(), asUnit = readFolder(model.dir), reader = "" } = {},
): Promise<Verdict> {
  const key = hashOf(model, bench.dialect, setup);
  let dataSource;

  /** By `synchronize`, or by these statements. */
  async function create(statements?: string[]): Promise<Creation> {
    try {
      dataSource ??= await startDataSource(model, bench, setup);
      if (dataSource.entityMetadatas.length === 0) return { error: "the folder has no entity" };
      await bench.reset(dataSource, !statements);
      if (!statements) await dataSource.synchronize();
      for (const statement of statements ?? []) await dataSource.query(statement);
    } catch (error) {
      const statement = error.query ? ` in: ${error.query}` : "";
      return { error: error.message + statement, withheld: error instanceof Withheld };
    }
    const pending = await pendingStatements(dataSource).catch((error) => [`its diff throws: ${error.message}`]);
    return { catalogue: await bench.read(), pending };
  }

  const synchronized = async () => ({ ...(await create()), reader });

  async function differencesAfter(statements: string[], known: Creation & { reader?: string }) {
    // Two catalogues compare only if the same code read them.
    const theirs = known.reader === reader ? known : await synchronized();
    cache.set(key, theirs);
    const ours = await create(statements);
    if ("error" in theirs || "error" in ours) return [`refused: ${ours.error ?? theirs.error}`];
    // Where TypeORM is never content, its statements repeat the order of columns, so only their number compares.
    const pending = ours.pending.length > theirs.pending.length ? ours.pending : [];
    return [
      ...catalogueDifferences(theirs.catalogue, ours.catalogue).map((line) => `catalogue: ${line}`),
      ...pending.map((line) => `pending: ${line}`),
    ];
  }

  try {
    const theirs = await cache.remember(key, synchronized);
    if ("error" in theirs) return { typeorm: theirs.withheld ? "withheld" : "fails", reason: theirs.error, faults: [] };
    const unit = asUnit(bench.dialect, setup);
    const { statements, omissions } = unit.ddl();
    const faults = [
      ...omissions.map(
        ({ what, cause }) => `unknown: ${what}: ${cause.reason} (${relative(model.dir, cause.at.file)})`,
      ),
      ...unit.databaseFindings(theirs.catalogue).map((message) => `finding: ${message}`),
      ...(await cache.remember(hashOf("faults", key, statements), () => differencesAfter(statements, theirs))),
    ];
    return { typeorm: theirs.pending.length === 0 ? "settles" : "unsettled", reason: theirs.pending[0], faults };
  } finally {
    if (dataSource?.isInitialized) await dataSource.destroy();
  }
}
