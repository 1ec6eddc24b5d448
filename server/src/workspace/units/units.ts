/** Gives each planned unit its identity, its connection and its model. */
import type { Graph, Variable } from "../../incremental/graph";
import type { OrmId } from "../../model/entity";
import type { DeclarationRef } from "../../model/facts";
import type { Problem } from "../../model/finding";
import type { DialectId } from "../../model/schema";
import type { Definition, ListedEntity, UnitSettings } from "../../orm/orm";
import { versionIn } from "../../orm/orms";
import type { UnitModel } from "../../orm/unit-model";
import type { SavedConnection, WorkspaceOptions } from "../api";
import { dialectIds } from "../config";
import {
  connectionChoice,
  namedConnection,
  type ConnectionChoice,
  type WrittenConnection,
} from "../connections/choice";
import { isSameEngine } from "./same-engine";
import type { Inventory, Project } from "../project";
import { unitsFor } from "./flags";
import type { UnitPlan } from "./plan";
import { planUnits } from "./planning";

export interface Unit {
  id: string;
  settings: UnitSettings;
  members: DeclarationRef[];
  lists: ListedEntity[][];
  definitions?: Definition[];
  connection?: ConnectionChoice;
}

export interface Units {
  all(): Unit[];
  modelOf(id: string): UnitModel;
  connectionOf(id: string): ConnectionChoice | undefined;
  /** Those of the units, and those that the user named without a unit. The first of each URL speaks for it. */
  connections(): ConnectionChoice[];
  /** The one that a flag names, which is known without reading the sources. */
  flagged(): ConnectionChoice | undefined;
  problems(): Problem[];
}

interface Arrangement {
  units: Unit[];
  connections: ConnectionChoice[];
  problems: Problem[];
}

export function createUnits(
  graph: Graph,
  project: Project,
  saved: Variable<SavedConnection[]>,
  overrides: WorkspaceOptions["overrides"] = {},
): Units {
  const arrangement = graph.derived<void, Arrangement>(() => arrange(project, saved.get(), overrides));
  const byId = graph.derived<void, Map<string, Unit>>(
    () => new Map(arrangement().units.map((unit) => [unit.id, unit])),
  );
  const models = new Map<string, UnitModel>();

  function createModel(id: string): UnitModel {
    const { settings: first } = byId().get(id)!;
    const { reader } = project.inventories.find(({ orm }) => orm.id === first.info.orm)!;
    return reader.createUnit({
      settings: graph.derived<void, UnitSettings>(() => byId().get(id)?.settings ?? first),
      members: graph.derived<void, DeclarationRef[]>(() => byId().get(id)?.members ?? []),
      lists: graph.derived<void, ListedEntity[][]>(() => byId().get(id)?.lists ?? []),
      definitions: graph.derived<void, Definition[]>(() => byId().get(id)?.definitions ?? []),
    });
  }
  const exists = graph.derived((id: string) => {
    if (byId().has(id) && !models.has(id)) models.set(id, createModel(id));
    return byId().has(id);
  });

  return {
    all: () => arrangement().units,
    modelOf(id) {
      if (!exists(id)) throw new Error(`There is no unit "${id}".`);
      return models.get(id)!;
    },
    connectionOf: graph.derived((id: string) => byId().get(id)?.connection),
    connections: () => arrangement().connections,
    flagged() {
      const chosen = overrides.url === undefined ? undefined : connectionChoice(project, flaggedUrl(overrides.url));
      return chosen && "url" in chosen ? chosen : undefined;
    },
    problems: () => arrangement().problems,
  };
}

function flaggedUrl(url: string): WrittenConnection {
  return { url, baseDir: process.cwd(), source: "flag" };
}

function arrange(
  project: Project,
  saved: SavedConnection[],
  overrides: NonNullable<WorkspaceOptions["overrides"]>,
): Arrangement {
  const problems: Problem[] = [];
  const refuse = (message: string): undefined =>
    void problems.push({ code: "config-invalid", message, blocking: true });

  function choose(written: WrittenConnection): ConnectionChoice | undefined {
    const chosen = connectionChoice(project, written);
    return "url" in chosen ? chosen : void problems.push(chosen);
  }

  const baseDir = process.cwd();
  const flagged = overrides.url === undefined ? undefined : choose(flaggedUrl(overrides.url));
  const dialect =
    overrides.dialect === undefined
      ? undefined
      : (dialectIds.find((id) => id === overrides.dialect) ??
        refuse(`The dialect must be one of: ${dialectIds.join(", ")}.`));

  const taken = new Set<string>();
  const named = project.inventories.flatMap((inventory) =>
    withDistinctNames(planUnits(project, inventory), inventory.orm.id, taken).map((plan) => ({ plan, inventory })),
  );
  const written = named.flatMap(({ plan }) => plan.connection ?? []);
  const savedChoices = saved.map(({ url, id }) =>
    url === undefined ? namedConnection(project, written, id) : choose({ url, baseDir, source: "saved" }),
  );
  const chosen = named.filter(({ plan }) => overrides.unit === undefined || plan.name === overrides.unit);
  if (overrides.unit !== undefined && chosen.length === 0) {
    refuse(
      `There is no unit named "${overrides.unit}". The units are: ${named.map(({ plan }) => plan.name).join(", ") || "none"}.`,
    );
  }

  const wanted = dialect ?? flagged?.dialect;
  const choice =
    wanted &&
    unitsFor(
      chosen.map(({ plan }) => plan),
      wanted,
    );
  const units = chosen.flatMap(({ plan, inventory }): Unit[] => {
    if (choice && !choice.has(plan)) return [];
    const isFlagged = choice?.get(plan) === "flagged";
    const id = `${inventory.orm.id}:${plan.root}#${plan.name}`;
    const own = (): ConnectionChoice | undefined => {
      const found = plan.connection && choose(plan.connection);
      return dialect && !isSameEngine(found?.dialect, dialect) ? undefined : found;
    };
    const given = isFlagged ? flagged : undefined;
    const connection =
      overrides.url === undefined ? (savedChoices[saved.findIndex((each) => each.units.includes(id))] ?? own()) : given;
    const reached = connection && !isSameEngine(connection.dialect, plan.dialect) ? connection.dialect : plan.dialect;
    const settings = settingsOf(project, inventory, plan, (isFlagged ? dialect : undefined) ?? reached);
    return [
      { id, settings, members: plan.members, lists: plan.lists ?? [], definitions: plan.definitions, connection },
    ];
  });
  const added = savedChoices.filter((choice) => choice?.source === "saved");
  const connections = [flagged, ...added, ...units.map(({ connection }) => connection)].filter(
    (each) => each !== undefined,
  );
  return {
    units,
    problems,
    connections: connections.filter(({ url }, index) => connections.findIndex((other) => other.url === url) === index),
  };
}

function settingsOf(
  project: Project,
  { orm }: Inventory,
  plan: UnitPlan,
  dialect: DialectId | undefined,
): UnitSettings {
  const { name, root, options, naming, registration } = plan;
  const ormVersion = versionIn(project.source.packages, orm, root);
  return { info: { name, root, orm: orm.id, ormVersion, dialect }, options, naming, registration };
}

/** One variable often holds the data source of whichever database is chosen, so the dialect tells them apart. */
function withDistinctNames(plans: UnitPlan[], orm: OrmId, taken: Set<string>): UnitPlan[] {
  const ofOtherOrms = new Set(taken);
  return plans.map((plan) => {
    const namesakes = plans.filter(({ name, root }) => name === plan.name && root === plan.root);
    const differs = plan.dialect && namesakes.some(({ dialect }) => dialect && dialect !== plan.dialect);
    // Saved connections go by name, so an entity that is not registered yet must not rename the data source's unit.
    const isLeftOver = !plan.registration && namesakes.some(({ registration }) => registration);
    const own = differs ? `${plan.name}-${plan.dialect}` : isLeftOver ? `${plan.name}-unlisted` : plan.name;
    const stem = ofOtherOrms.has(`${plan.root}#${own}`) ? `${own}-${orm}` : own;
    let name = stem;
    for (let count = 2; taken.has(`${plan.root}#${name}`); count++) name = `${stem}-${count}`;
    taken.add(`${plan.root}#${name}`);
    return { ...plan, name };
  });
}
