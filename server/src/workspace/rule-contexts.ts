/** What rules may ask of a unit, each answer cached with what it depends on. */
import { diffTable, liveTableOf, type Difference } from "../diff/differences";
import { asColumnDifference } from "../diff/enum-checks";
import type { LiveDatabase } from "../diff/live";
import { gather } from "../incremental/gather";
import type { Graph } from "../incremental/graph";
import type { Entity } from "../model/entity";
import { groupBy } from "../model/groups";
import { joinedKey, pairKey } from "../model/keys";
import type { ImpliedTable, Table } from "../model/schema";
import type { RuleContext } from "../rules/rules";
import { memberKey, type Member } from "./units/member";
import type { Units } from "./units/units";

export function createRuleContexts(
  graph: Graph,
  units: Pick<Units, "modelOf" | "connectionOf">,
  databaseAt: (url: string) => LiveDatabase | undefined,
): (unit: string) => RuleContext {
  const byMember = { key: memberKey, step: "Checking entities" };
  const keyOf = ({ schema, name }: Table): string => joinedKey(schema ?? "", name);

  function databaseOf(id: string): LiveDatabase | undefined {
    const connection = units.connectionOf(id);
    return connection && databaseAt(connection.url);
  }

  function tablesOf([id, ref]: Member): ImpliedTable[] {
    const unit = units.modelOf(id);
    const entity = unit.entity(ref);
    return entity ? unit.tablesOf(entity) : [];
  }

  /** Asks each entity of a unit a question. An edit that leaves its own answer equal goes no further. */
  function surveyOf<T>(question: (member: Member) => T[]): (unit: string) => T[] {
    const answerOf = graph.derived(question, byMember);
    const answersIn = graph.derived(
      (id: string) =>
        gather(
          graph,
          () => units.modelOf(id).entityRefs(),
          (ref) => answerOf([id, ref]),
        ),
      { equal: Object.is },
    );
    return (id) => answersIn(id)();
  }

  const mappedTables = surveyOf((member) => {
    const database = databaseOf(member[0]);
    const live = database ? tablesOf(member).flatMap((table) => liveTableOf(table, database) ?? []) : [];
    return [...new Set(live.map(keyOf))].map((key) => ({ key, ref: member[1] }));
  });
  const mapperIndex = graph.derived((id: string) => groupBy(mappedTables(id), ({ key }) => key), { equal: Object.is });
  const mappers = graph.derived(([id, table]: [string, string]) => mapperIndex(id).get(table) ?? [], { key: pairKey });

  function mappingsOf(id: string, live: Table | undefined): ImpliedTable[] {
    const database = databaseOf(id);
    if (!live || !database) return [];
    const tables = mappers([id, keyOf(live)]).flatMap(({ ref }) => tablesOf([id, ref]));
    return tables.filter((table) => liveTableOf(table, database) === live);
  }

  // Compared by identity, since differences point back at the entities that they were made from.
  const differences = graph.derived(
    (member: Member): Difference[] => {
      const [id] = member;
      const database = databaseOf(id);
      if (!database) return [];
      return tablesOf(member)
        .flatMap((table) => diffTable(table, database, mappingsOf(id, liveTableOf(table, database))))
        .map((difference) => asColumnDifference(difference, database));
    },
    { ...byMember, equal: Object.is },
  );

  const answers = new Map<unknown, (id: string) => unknown>();
  const lookups = new Map<unknown, (idAndKey: [string, string]) => unknown>();
  const surveys = new Map<unknown, (id: string) => unknown[]>();
  return function contextOf(id: string): RuleContext {
    return {
      unit: units.modelOf(id),
      database: databaseOf(id),
      differencesOf: ({ ref }) => differences([id, ref]),
      mappingsOf: (live) => mappingsOf(id, live),
      shared<T>(question: (context: RuleContext) => T): T {
        if (!answers.has(question))
          answers.set(
            question,
            graph.derived((unit: string) => question(contextOf(unit))),
          );
        return answers.get(question)!(id) as T;
      },
      sharedEntry<T>(question: (context: RuleContext) => Map<string, T>, key: string): T | undefined {
        if (!lookups.has(question)) {
          const lookUp = ([unit, entry]: [string, string]): unknown => contextOf(unit).shared(question).get(entry);
          lookups.set(question, graph.derived(lookUp, { key: pairKey }));
        }
        return lookups.get(question)!([id, key]) as T | undefined;
      },
      survey<T>(question: (entity: Entity, context: RuleContext) => T[]): T[] {
        if (!surveys.has(question)) {
          const ask = ([unit, ref]: Member): T[] => {
            const entity = units.modelOf(unit).entity(ref);
            return entity ? question(entity, contextOf(unit)) : [];
          };
          surveys.set(question, surveyOf(ask));
        }
        return surveys.get(question)!(id) as T[];
      },
    };
  };
}
