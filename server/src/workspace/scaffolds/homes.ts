/** Where a new class can go: a unit, or what will be one as soon as it has an entity. */
import { posix } from "node:path";
import { isTestFile, isWithin } from "../../model/paths";
import { spanKey } from "../../model/span";
import type { DataSourceFact } from "../../orm/orm";
import { versionIn } from "../../orm/orms";
import type { UnitModel } from "../../orm/unit-model";
import type { Engine } from "../engine";
import type { Inventory } from "../project";
import { packageName } from "../units/plan";

export interface Home {
  id: string;
  unit: UnitModel;
  dataSources: DataSourceFact[];
}

function emptyHome({ project }: Engine, { orm, reader }: Inventory, root: string, facts: DataSourceFact[]): Home {
  const [first] = facts;
  const name = first?.name ?? packageName(project, root);
  const ormVersion = versionIn(project.source.packages, orm, root);
  const info = { name, root, orm: orm.id, ormVersion, dialect: first?.dialect };
  const unit = reader.createUnit({
    settings: () => ({ info, options: first?.options }),
    members: () => [],
    lists: () => [],
    definitions: () => facts,
  });
  return { id: `${orm.id}:${root}#${name}:${info.dialect ?? ""}`, unit, dataSources: facts };
}

function homesOf(engine: Engine, inventory: Inventory): Home[] {
  const { project, units, files } = engine;
  const facts = inventory.dataSources();
  const homes = units
    .all()
    .filter(({ settings }) => settings.info.orm === inventory.orm.id)
    .map(({ id, definitions = [] }): Home => {
      const places = new Set(definitions.map(({ at }) => spanKey(at)));
      return { id, unit: units.modelOf(id), dataSources: facts.filter(({ at }) => places.has(spanKey(at))) };
    });
  const isServed = (root: string): boolean => homes.some(({ unit }) => unit.info.root === root);
  const covered = new Set(facts.flatMap(({ covers }) => covers.map(spanKey)));
  const waiting = facts.filter(({ at, unsupported }) => {
    const root = project.rootOf(at.file);
    return !isServed(root) && !unsupported && !covered.has(spanKey(at)) && !isTestFile(posix.relative(root, at.file));
  });
  const keyOf = ({ at, dialect }: DataSourceFact): string => `${project.rootOf(at.file)} ${dialect}`;
  for (const key of new Set(waiting.map(keyOf))) {
    const group = waiting.filter((fact) => keyOf(fact) === key);
    homes.push(emptyHome(engine, inventory, project.rootOf(group[0]!.at.file), group));
  }
  const names = [inventory.orm.packageName, ...inventory.orm.companions];
  const users = files
    .all()
    .filter((file) => file.endsWith("/package.json"))
    .map(posix.dirname)
    .filter((root) => names.some((name) => project.source.packages.around(root)?.dependencies[name] !== undefined));
  return [...homes, ...users.filter((root) => !isServed(root)).map((root) => emptyHome(engine, inventory, root, []))];
}

function allHomes(engine: Engine): Home[] {
  const { inventories } = engine.project;
  const homes = inventories.flatMap((inventory) => homesOf(engine, inventory));
  return homes.length > 0
    ? homes
    : engine.files.folders.get().map((root) => emptyHome(engine, inventories[0]!, root, []));
}

export function homeWithId(id: string, engine: Engine): Home {
  const home = allHomes(engine).find((each) => each.id === id);
  if (!home) throw new Error("The project has changed meanwhile. Run the command again.");
  return home;
}

/** Those worth offering: of the folder's own package if it has any, and without entities that no data source lists. */
export function homesFor(folder: string | undefined, engine: Engine): Home[] {
  const all = allHomes(engine);
  const isLeftOver = ({ unit, dataSources }: Home): boolean =>
    dataSources.length === 0 &&
    !unit.info.dialect &&
    all.some((other) => other.unit.info.root === unit.info.root && other.dataSources.length > 0);
  const homes = all.filter((home) => !isLeftOver(home));
  const around = homes.filter(({ unit }) => folder !== undefined && isWithin(unit.info.root, folder));
  const deepest = Math.max(...around.map(({ unit }) => unit.info.root.length));
  return around.length > 0 ? around.filter(({ unit }) => unit.info.root.length === deepest) : homes;
}
