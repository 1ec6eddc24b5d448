/** Sorts one ORM's entities into units: the config file's, then the data sources', then one a package for the rest. */
import { posix } from "node:path";
import picomatch from "picomatch";
import { refKey, type DeclarationRef } from "../model/facts";
import { isWithin } from "../model/paths";
import type { DialectId } from "../model/schema";
import type { Span } from "../model/span";
import type { DataSourceFact, UnitSettings } from "../orm/orm";
import type { Config, UnitConfig } from "./config";
import type { Inventory, Project } from "./project";

export interface UnitPlan extends Omit<UnitSettings, "info"> {
  name: string;
  root: string;
  members: DeclarationRef[];
  dialect?: DialectId;
  /** As written: it may hold `${env:NAME}` and a path relative to `baseDir`. */
  connection?: { url: string; baseDir: string; source: "config" | "discovered"; at: Span };
}

const testFile = /(^|\/)(tests?|e2e|__tests__)\/|[.-](spec|test)\.\w+$/;

export function planUnits(project: Project, { entities, dataSources }: Inventory): UnitPlan[] {
  const all = entities();
  const discovered = discoveredUnits(project, all, dataSources());
  const configured = project
    .configs()
    .flatMap((config) => config.units.map((unit) => configuredUnit(project, config, unit, all, discovered)));
  const isConfigured = memberOf(configured);
  const remaining = discovered.flatMap((plan) => {
    const members = plan.members.filter((ref) => !isConfigured(ref));
    if (members.length === plan.members.length)
      return configured.some(({ options }) => options === plan.options) ? [] : [plan];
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
  ];
}

function memberOf(plans: Pick<UnitPlan, "members">[]): (ref: DeclarationRef) => boolean {
  const keys = new Set(plans.flatMap(({ members }) => members.map(refKey)));
  return (ref) => keys.has(refKey(ref));
}

/** Characters of the project's own path, such as brackets, are not part of a pattern. */
function matcher(patterns: string[], root: string): (ref: DeclarationRef) => boolean {
  const matches = picomatch(
    patterns.map((pattern) => posix.relative(root, pattern) || "**"),
    { dot: true },
  );
  return ({ file }) => matches(posix.relative(root, file));
}

function packageName(project: Project, root: string): string {
  return project.source.packages.around(root)?.name ?? posix.basename(root);
}

function discoveredUnits(project: Project, all: DeclarationRef[], facts: DataSourceFact[]): UnitPlan[] {
  const plans = facts.map((fact) => {
    const { entities, at, connection } = fact;
    const root = project.rootOf(at.file);
    const members = [
      ...new Map(
        [...entities.refs, ...all.filter(matcher(entities.globs, root))].map((ref) => [refKey(ref), ref]),
      ).values(),
    ];
    const open = !entities.complete || members.length === 0;
    const plan: UnitPlan = {
      name: fact.name ?? packageName(project, root),
      root,
      members,
      dialect: fact.dialect,
      options: fact.options,
      registration: open ? "open" : entities.globs.length > 0 ? "patterns" : "classes",
      connection: connection && { ...connection, baseDir: root, source: "discovered" },
    };
    return { plan, isForTests: testFile.test(posix.relative(root, at.file)) };
  });

  // A test's data source often has another dialect than the application, and does not speak for its entities.
  const servedRoots = new Set(plans.filter(({ isForTests }) => !isForTests).map(({ plan }) => plan.root));
  const kept = plans
    .filter(({ plan, isForTests }) => !isForTests || (!servedRoots.has(plan.root) && plan.registration !== "open"))
    .map(({ plan }) => plan);
  const isListed = memberOf(kept.filter(({ registration }) => registration !== "open"));
  const distinct = new Map<string, UnitPlan>();
  for (const plan of kept) {
    if (plan.registration === "open") {
      const isMember = memberOf([plan]);
      plan.members.push(
        ...all.filter((ref) => !isListed(ref) && !isMember(ref) && project.rootOf(ref.file) === plan.root),
      );
    }
    const key = JSON.stringify([plan.root, plan.dialect, plan.connection?.url, plan.members.map(refKey).sort()]);
    if (!distinct.has(key)) distinct.set(key, plan);
  }
  return [...distinct.values()].filter(({ members, connection }) => members.length > 0 || connection);
}

/** What the entry leaves out comes from the data source of its name, or else from the one with most of its entities. */
function configuredUnit(
  project: Project,
  { folder }: Config,
  unit: UnitConfig,
  all: DeclarationRef[],
  discovered: UnitPlan[],
): UnitPlan {
  const nearby = discovered.filter(({ root }) => isWithin(folder, root) || isWithin(root, folder));
  const namesake = nearby.find(({ name }) => name === unit.name);
  const members = unit.include
    ? all.filter(
        matcher(
          unit.include.flatMap((pattern) => [pattern, posix.join(pattern, "**")]),
          folder,
        ),
      )
    : (namesake?.members ?? all.filter(({ file }) => isWithin(folder, file)));
  const isMember = memberOf([{ members }]);
  const shared = (plan: UnitPlan): number => plan.members.filter(isMember).length;
  const [closest] = nearby
    .filter((plan) => shared(plan) > 0 || members.length === 0)
    .sort((a, b) => shared(b) - shared(a));
  const base = namesake ?? closest;
  const root = base?.root ?? (members[0] ? project.rootOf(members[0].file) : folder);
  const sameMembers = base && shared(base) === members.length && base.members.length === members.length;
  const keepsDialect = !unit.dialect || unit.dialect === base?.dialect;
  return {
    name: unit.name ?? base?.name ?? packageName(project, root),
    root,
    members,
    dialect: unit.dialect ?? (unit.connection ? undefined : base?.dialect),
    naming: unit.namingStrategy,
    options: base?.options,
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
