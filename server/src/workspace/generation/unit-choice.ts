/** Which unit, or which data source without one, the entities in a folder are for. */
import { posix } from "node:path";
import { liveTableOf } from "../../diff/differences";
import type { LiveDatabase } from "../../diff/live";
import type { OrmId } from "../../model/entity";
import { isTestFile, isWithin } from "../../model/paths";
import { spanKey } from "../../model/span";
import type { DataSourceFact } from "../../orm/orm";
import { versionIn } from "../../orm/orms";
import type { Engine } from "../engine";
import { isSameEngine } from "../units/same-engine";
import { isMatched } from "../units/entity-patterns";
import type { Inventory } from "../project";
import type { Unit } from "../units/units";

export interface Source {
  database: LiveDatabase;
  url?: string;
}

export function unitNamed(name: string, units: Unit[]): Unit {
  const unit = units.find(({ settings }) => settings.info.name === name);
  if (unit) return unit;
  const names = units.map(({ settings }) => settings.info.name).join(", ") || "none";
  throw new Error(`There is no unit named "${name}". The units are: ${names}.`);
}

/** A unit that has no claim on the folder must look like one of this database, or another's `users` would be edited. */
export function unitFor(folder: string, root: string, units: Unit[], source: Source, engine: Engine): Unit | undefined {
  const { database, url } = source;
  const facts = engine.project.inventories.flatMap((inventory) => inventory.dataSources());
  const ranked = units.flatMap((unit) => {
    const { members, settings, definitions, connection } = unit;
    const inFolder = members.filter(({ file }) => isWithin(folder, file));
    const globs = facts
      .filter((fact) => definitions?.some(({ at }) => spanKey(at) === spanKey(fact.at)))
      .flatMap(({ entities }) => entities.globs);
    const isInPattern = ["a.ts", "a.entity.ts"].some((name) => isMatched(globs, `${folder}/${name}`));
    const claims = inFolder.length > 0 || isInPattern;
    const places = [...members.map(({ file }) => file), ...(definitions ?? []).map(({ at }) => at.file)];
    const isOwn = (file: string): boolean =>
      engine.project.rootOf(file) === root && !isTestFile(posix.relative(root, file));
    const isNear = places.length === 0 ? settings.info.root === root : places.some(isOwn);
    if (!claims && !isNear) return [];
    const isConnected = url !== undefined && connection?.url === url;
    const speaksIt = !settings.info.dialect || isSameEngine(settings.info.dialect, database.dialect.id);
    const share = shareIn(database, unit, engine);
    const fits = isConnected || (speaksIt && share >= 0.5);
    if (!claims && !fits) return [];
    const isDefined = definitions !== undefined || settings.naming !== undefined;
    return [{ unit, rank: [fits && isDefined, claims, isConnected, isDefined, share, inFolder.length].map(Number) }];
  });
  const compare = (a: number[], b: number[]): number => b.map((it, index) => it - a[index]!).find(Boolean) ?? 0;
  return ranked.sort((a, b) => compare(a.rank, b.rank))[0]?.unit;
}

/** How many of a unit's tables the database has, from 0 to 1. */
function shareIn(database: LiveDatabase, { id, members }: Unit, { units }: Engine): number {
  const model = units.modelOf(id);
  const tables = members
    .flatMap((ref) => model.entity(ref) ?? [])
    .flatMap((entity) => model.tablesOf(entity).slice(0, 1));
  const known = tables.filter(({ name }) => typeof name === "string");
  return known.length === 0 ? 1 : known.filter((table) => liveTableOf(table, database)).length / known.length;
}

/** A data source with no entities yet and no connection in sight is in no unit. */
export function isWaiting(
  fact: DataSourceFact,
  root: string,
  { database }: Source,
  units: Unit[],
  { project }: Engine,
): boolean {
  const { at, dialect, unsupported } = fact;
  const isInUnit = units.some(({ definitions }) => definitions?.some((each) => spanKey(each.at) === spanKey(at)));
  const speaksIt = dialect ? isSameEngine(dialect, database.dialect.id) : !unsupported;
  return (
    speaksIt &&
    !isInUnit &&
    fact.entities.listed.length === 0 &&
    project.rootOf(at.file) === root &&
    !isTestFile(posix.relative(root, at.file))
  );
}

/** That of the unit that the entities would join, or else of the package's units, data sources or dependencies. */
export function ormAround(
  choice: { outDir: string; unit?: string },
  root: string,
  source: Source,
  engine: Engine,
): OrmId | undefined {
  const { inventories, rootOf, source: code } = engine.project;
  const units = engine.units.all();
  const joined =
    choice.unit === undefined ? unitFor(choice.outDir, root, units, source, engine) : unitNamed(choice.unit, units);
  const unit = joined ?? units.find(({ settings }) => settings.info.root === root);
  if (unit) return unit.settings.info.orm;
  const dependencies = code.packages.around(choice.outDir)?.dependencies ?? {};
  const signs: ((inventory: Inventory) => boolean)[] = [
    (inventory) => inventory.dataSources().some(({ at }) => rootOf(at.file) === root),
    ({ orm }) => [orm.packageName, ...orm.companions].some((name) => name in dependencies),
    ({ orm }) => versionIn(code.packages, orm, root) !== undefined,
  ];
  return signs.map((sign) => inventories.find(sign)).find(Boolean)?.orm.id;
}
