/** Sorts one ORM's entities into units: the config file's, then the data sources', then one a package for the rest. */
import { posix } from "node:path";
import type { DeclarationRef } from "../../model/facts";
import { isWithin } from "../../model/paths";
import { versionIn } from "../../orm/orms";
import type { Config, UnitConfig } from "../config";
import { discoveredUnits } from "./discovered";
import { matcher } from "./entity-patterns";
import type { Inventory, Project } from "../project";
import { memberOf, packageName, type UnitPlan } from "./plan";

export function planUnits(project: Project, inventory: Inventory): UnitPlan[] {
  const all = inventory.entities();
  const discovered = discoveredUnits(project, all, inventory.dataSources(), inventory.reader);
  const configured = project
    .configs()
    .flatMap((config) =>
      config.units
        .filter((unit) => ormsOf(project, config, unit).includes(inventory))
        .map((unit) => configuredUnit(project, config, unit, all, discovered)),
    );
  const isConfigured = memberOf(configured);
  const remaining = discovered.flatMap((plan) => {
    const members = plan.members.filter((ref) => !isConfigured(ref));
    if (members.length === plan.members.length)
      return configured.some(({ options }) => options?.entries === plan.options?.entries) ? [] : [plan];
    return members.length > 0 ? [{ ...plan, members, registration: "open" as const }] : [];
  });
  const isPlaced = memberOf([...configured, ...remaining]);
  return [
    ...configured,
    ...remaining,
    ...packageUnits(
      project,
      all.filter((ref) => !isPlaced(ref)),
    ),
  ].filter(({ unsupported }) => unsupported !== "documents");
}

function coveredBy(
  { allNames }: Project,
  { folder }: Config,
  { include }: UnitConfig,
): (ref: DeclarationRef) => boolean {
  if (!include) return ({ file }) => allNames(file).some((name) => isWithin(folder, name));
  return matcher(
    include.flatMap((pattern) => [pattern, posix.join(pattern, "**")]),
    allNames,
  );
}

/** An entry that names no ORM is for each that has entities in it, or else for the one that the package depends on. */
function ormsOf(project: Project, config: Config, unit: UnitConfig): Inventory[] {
  const { inventories, source } = project;
  if (unit.orm) return inventories.filter(({ orm }) => orm.id === unit.orm);
  const having = inventories.filter(({ entities }) => entities().some(coveredBy(project, config, unit)));
  if (having.length > 0) return having;
  return [inventories.find(({ orm }) => versionIn(source.packages, orm, config.folder)) ?? inventories[0]!];
}

/** What the entry leaves out comes from the data source of its name, or else from the one with most of its entities. */
function configuredUnit(
  project: Project,
  config: Config,
  unit: UnitConfig,
  all: DeclarationRef[],
  discovered: UnitPlan[],
): UnitPlan {
  const { folder } = config;
  const nearby = discovered.filter(({ root }) => isWithin(folder, root) || isWithin(root, folder));
  const namesake = nearby.find(({ name }) => name === unit.name);
  const members = (unit.include ? undefined : namesake?.members) ?? all.filter(coveredBy(project, config, unit));
  const isMember = memberOf([{ members }]);
  const shared = (plan: UnitPlan): number => plan.members.filter(isMember).length;
  const [closest] = nearby
    .filter((plan) => shared(plan) > 0 || members.length === 0)
    .sort((a, b) => shared(b) - shared(a) || Number(b.dialect === unit.dialect) - Number(a.dialect === unit.dialect));
  const base = namesake ?? closest;
  const root = base?.root ?? (members[0] ? project.rootOf(members[0].file) : folder);
  const sameMembers = base && shared(base) === members.length && base.members.length === members.length;
  const keepsDialect = !unit.dialect || unit.dialect === base?.dialect;
  return {
    name: unit.name ?? base?.name ?? packageName(project, root),
    root,
    members,
    dialect: unit.dialect ?? base?.dialect,
    unsupported: unit.dialect || unit.connection ? undefined : base?.unsupported,
    lists: base?.lists,
    definitions: base?.definitions,
    naming: unit.namingStrategy,
    // Naming the strategy is how the user vouches for options that cannot be read.
    options: base?.options && unit.namingStrategy ? { ...base.options, rest: undefined } : base?.options,
    registration: base && (sameMembers ? base.registration : "open"),
    connection: unit.connection
      ? { ...unit.connection, baseDir: folder, source: "config" }
      : keepsDialect
        ? base?.connection
        : undefined,
  };
}

function packageUnits(project: Project, entities: DeclarationRef[]): UnitPlan[] {
  const plans = new Map<string, UnitPlan>();
  for (const ref of entities) {
    const root = project.rootOf(ref.file);
    if (!plans.has(root)) plans.set(root, { name: packageName(project, root), root, members: [] });
    plans.get(root)!.members.push(ref);
  }
  return [...plans.values()];
}
