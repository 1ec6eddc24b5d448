/** The unit that generated entities join: its settings, the entities that it has, and its data sources. */
import { posix } from "node:path";
import type { LiveDatabase } from "../../diff/live";
import type { DeclarationRef } from "../../model/facts";
import { isWithin } from "../../model/paths";
import type { ImpliedTable } from "../../model/schema";
import { spanKey } from "../../model/span";
import type { DataSourceFact, NamingChoice, UnitSettings } from "../../orm/orm";
import { versionIn } from "../../orm/orms";
import type { UnitModel } from "../../orm/unit-model";
import type { RuleContext } from "../../rules/rules";
import type { Engine } from "../engine";
import { isSameEngine } from "../units/same-engine";
import type { Inventory } from "../project";
import { createRuleContexts } from "../rule-contexts";
import { configName } from "../files/scan";
import { distinctRefs, packageName } from "../units/plan";
import type { Units } from "../units/units";
import { isWaiting, ormAround, unitFor, unitNamed, type Source } from "./unit-choice";

export interface TargetChoice {
  outDir: string;
  /** By default, the one that the project uses. */
  orm?: string;
  /** A unit's name, where the folder does not tell. */
  unit?: string;
  namingStrategy?: NamingChoice;
  /** Generates as if the project had no entities, and registers nothing. */
  ignoreExisting?: boolean;
}

export interface Target {
  database: LiveDatabase;
  /** The unit as it would be on this database. */
  context(): RuleContext;
  /** The same, with the differences of the entities that the ORM is told to leave alone. */
  contextIfAllManaged(): RuleContext;
  join(entities: DeclarationRef[]): void;
  /** As their code is now. */
  dataSources(): DataSourceFact[];
}

export function targetOf(choice: TargetChoice, source: Source, engine: Engine): Target {
  const { graph, project } = engine;
  const fault = project.configFor(posix.join(choice.outDir, "file"))?.problems.find(({ blocking }) => blocking);
  if (fault)
    throw new Error(`${fault.at?.file ?? configName} may say how to name things, and cannot be read: ${fault.message}`);
  const root = project.rootOf(posix.join(choice.outDir, "file"));
  const inventory = inventoryFor(choice.orm ?? ormAround(choice, root, source, engine), engine);
  const units = engine.units.all().filter(({ settings }) => settings.info.orm === inventory.orm.id);
  const unit =
    choice.unit === undefined ? unitFor(choice.outDir, root, units, source, engine) : unitNamed(choice.unit, units);
  const dialect = source.database.dialect.id;

  const facts = inventory.dataSources();
  const defined = new Set(unit?.definitions?.map(({ at }) => spanKey(at)));
  const isOurs = (fact: DataSourceFact): boolean =>
    defined.size > 0 ? defined.has(spanKey(fact.at)) : isWaiting(fact, root, source, units, engine);
  // Edits move a data source within its file, but not among the others.
  const positions = facts.flatMap((fact, index) => (isOurs(fact) ? [index] : []));

  const own = unit?.settings;
  const options = own?.options ?? facts.find(isOurs)?.options;
  const settings: UnitSettings = {
    info: {
      name: packageName(project, root),
      root,
      orm: inventory.orm.id,
      ormVersion: versionIn(project.source.packages, inventory.orm, root),
      ...own?.info,
      dialect: isSameEngine(own?.info.dialect, dialect) ? own?.info.dialect : dialect,
    },
    options: options && choice.namingStrategy ? { ...options, rest: undefined } : options,
    naming: choice.namingStrategy ?? own?.naming,
    registration: "open",
  };

  // What an earlier run wrote belongs here too, although no data source may list it yet.
  const strays = units.flatMap((other) => (other.definitions ? [] : other.members));
  const inFolder = strays.filter(({ file }) => isWithin(choice.outDir, file));
  const members = graph.variable(choice.ignoreExisting ? [] : distinctRefs([...(unit?.members ?? []), ...inFolder]));
  const model = inventory.reader.createUnit({
    settings: () => settings,
    members: members.get,
    lists: () => [],
    definitions: () => [],
  });
  const connection = { url: "", dialect, source: "flag" } as const;
  const managed = allManaged(model);
  const views: Pick<Units, "modelOf" | "connectionOf"> = {
    modelOf: (id) => (id === "managed" ? managed : model),
    connectionOf: () => connection,
  };
  const contextOf = createRuleContexts(graph, views, () => source.database);
  return {
    database: source.database,
    context: () => contextOf("written"),
    contextIfAllManaged: () => contextOf("managed"),
    join: (entities) => members.set(distinctRefs([...members.get(), ...entities])),
    dataSources: () => inventory.dataSources().filter((_, index) => positions.includes(index)),
  };
}

function allManaged(model: UnitModel): UnitModel {
  // The rules tell tables apart by identity.
  const copies = new WeakMap<ImpliedTable, ImpliedTable>();
  function managed(table: ImpliedTable): ImpliedTable {
    if (table.managed !== false || table.origin?.role !== "entity") return table;
    if (!copies.has(table)) copies.set(table, { ...table, managed: true });
    return copies.get(table)!;
  }
  return { ...model, tablesOf: (entity) => model.tablesOf(entity).map(managed) };
}

function inventoryFor(orm: string | undefined, { project: { inventories } }: Engine): Inventory {
  const inventory = inventories.find((each) => orm === undefined || each.orm.id === orm);
  if (inventory) return inventory;
  const known = inventories.map((each) => each.orm.id).join(", ");
  throw new Error(`Cannot generate entities for the ORM "${orm}". Choose from: ${known}.`);
}
