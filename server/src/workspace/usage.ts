/** What may be asked about the code that uses entities, each answer cached with what it depends on. */
import { posix } from "node:path";
import { liveTableOf } from "../diff/differences";
import type { LiveDatabase } from "../diff/live";
import { createResolver, type Modules, type Named } from "../flow/resolve";
import { shapesIn } from "../flow/shapes";
import { typingOf } from "../flow/typings";
import { gather } from "../incremental/gather";
import type { Graph } from "../incremental/graph";
import type { CodeNode } from "../model/code";
import type { Entity, OrmId } from "../model/entity";
import { refKey, type DeclarationRef, type Primitive, type Value } from "../model/facts";
import { joinedKey, pairKey } from "../model/keys";
import { isWithin } from "../model/paths";
import type { Shape } from "../model/typing";
import { mainTable } from "../orm/entities";
import type { Orm } from "../orm/orm";
import { ormById, orms } from "../orm/orms";
import type { Mapped, UsageContext } from "../orm/usage";
import type { Source } from "../source/source";
import type { Files } from "./files/files";
import type { Project } from "./project";
import type { Units } from "./units/units";

export interface Usage {
  /** Those that may use an ORM. */
  files(): string[];
  mayBeIn(file: string): boolean;
  /** One for each ORM that the file may use. They are made anew, and hold the file's whole code. */
  contextsOf(file: string): UsageContext[];
}

const byPair = { key: pairKey };

type Question = (context: UsageContext) => unknown;

export function createUsage(
  graph: Graph,
  files: Files,
  project: Project,
  units: Units,
  databaseOf?: (unit: string) => LiveDatabase | undefined,
): Usage {
  const { source } = project;
  const modules = createModules(graph, source);

  // Units hold positions, so these stop the edits that move them.
  const unitRoots = graph.derived((orm: string) =>
    units.all().flatMap(({ id, settings: { info } }) => (info.orm === orm ? [{ id, root: info.root }] : [])),
  );
  const unitsAround = graph.derived(([orm, folder]: [string, string]) => {
    const around = unitRoots(orm).filter(({ root }) => isWithin(root, folder));
    const deepest = Math.max(...around.map(({ root }) => root.length));
    return (around.length > 0 ? around.filter(({ root }) => root.length === deepest) : unitRoots(orm)).map(
      ({ id }) => id,
    );
  }, byPair);
  const unitsByMember = graph.derived<void, Map<string, string[]>>(() => {
    const index = new Map<string, string[]>();
    for (const { id, members } of units.all())
      for (const key of members.map(refKey)) index.set(key, [...(index.get(key) ?? []), id]);
    return index;
  });
  const unitsWith = graph.derived((key: string) => unitsByMember().get(key) ?? []);
  const withUnits = graph.derived<void, OrmId[]>(() =>
    orms.map(({ id }) => id).filter((id) => unitRoots(id).length > 0),
  );
  const mayUse = graph.derived((file: string) => {
    const text = files.text(file) ?? "";
    return withUnits().some((id) => ormById(id).usage.mayBeIn(text));
  });
  const constantAt = graph.derived(
    ([ref, path]: [DeclarationRef, string[]]): Primitive => {
      const entry = (value: Value | undefined, key: string): Value | undefined =>
        value?.kind === "object" ? value.entries.get(key) : undefined;
      const value = path.reduce(entry, source.valueOf(ref));
      return value?.kind === "literal" ? value.value : undefined;
    },
    { key: ([ref, path]) => [refKey(ref), ...path].join("\0") },
  );
  const answers = new Map<Question, (ormAndFile: [string, string]) => unknown>();

  function ask(orm: Orm, file: string, question: Question): unknown {
    if (!answers.has(question)) {
      const answer = ([id, path]: [string, string]): unknown => {
        const context = contextOf(ormById(id as OrmId), path);
        return context && question(context);
      };
      answers.set(question, graph.derived(answer, byPair));
    }
    return answers.get(question)!([orm.id, file]);
  }

  function liveColumnsIn(id: string, entity: Entity): string[] {
    const [unit, database] = [units.modelOf(id), databaseOf?.(id)];
    const table = mainTable(entity, unit);
    return (database && table && liveTableOf(table, database)?.columns.map(({ name }) => name)) ?? [];
  }

  function contextOf(orm: Orm, file: string): UsageContext | undefined {
    const home = unitsAround([orm.id, posix.dirname(file)]);
    const code = home.length > 0 ? source.codeOf(file) : undefined;
    if (!code) return undefined;
    const { variables } = code;
    const resolve = createResolver(modules, orm.usage.library);
    const asked = new Map<Question, unknown>();

    function mapped(ref: DeclarationRef): Mapped | undefined {
      const all = unitsWith(refKey(ref));
      const near = all.filter((id) => home.includes(id));
      const models = (near.length > 0 ? near : all).map(units.modelOf).filter(({ info }) => info.orm === orm.id);
      const entity = models[0]?.entity(ref);
      return entity && { entity, unit: models[0]!, units: models };
    }

    function named(node: CodeNode): Named | undefined {
      if (node.kind === "name")
        return !node.variable || node.variable === variables.get(node.name)
          ? modules.local(file, node.name)
          : undefined;
      const outer = node.kind === "member" ? named(node.of) : undefined;
      return node.kind === "member" && outer?.kind === "namespace"
        ? modules.exported(outer.file, node.name)
        : undefined;
    }

    function declarationOf(node: CodeNode): DeclarationRef | undefined {
      const found = named(node);
      return found?.kind === "declaration" ? found.ref : undefined;
    }

    function constantOf(node: CodeNode, path: string[] = []): Primitive {
      if (node.kind === "name" && node.variable && node.variable.mode !== "const") return undefined;
      const ref = declarationOf(node);
      if (ref) return constantAt([ref, path]);
      return node.kind === "member" ? constantOf(node.of, [node.name, ...path]) : undefined;
    }

    const context: UsageContext = {
      code,
      units: home.map(units.modelOf),
      wrappers: orm.usage.wrappers,
      typeOf: (node) => resolve(typingOf(node)),
      constantOf: (node) => constantOf(node),
      mapped,
      liveColumnsOf: (entity) => unitsWith(refKey(entity.ref)).flatMap((id) => liveColumnsIn(id, entity)),
      declarationOf,
      once<T>(question: (context: UsageContext) => T): T {
        if (!asked.has(question)) asked.set(question, question(context));
        return asked.get(question) as T;
      },
      ask: <T>(other: string, question: (context: UsageContext) => T) => ask(orm, other, question) as T | undefined,
      filesContaining: source.filesContaining,
    };
    return context;
  }

  return {
    files: gather(graph, project.sources, (file) => (mayUse(file) ? file : [])),
    mayBeIn: (file) => mayUse(file) && project.sources().includes(file),
    contextsOf: (file) =>
      withUnits()
        .map(ormById)
        .flatMap((orm) => (orm.usage.mayBeIn(files.text(file) ?? "") && contextOf(orm, file)) || []),
  };
}

function createModules(graph: Graph, source: Source): Modules {
  const shapes = graph.derived((file: string) => {
    const code = source.codeOf(file);
    return code ? shapesIn(code) : new Map<string, Shape>();
  });
  const memberOf = graph.derived(
    ([{ file, name }, side, member]: Parameters<Modules["memberOf"]>) => {
      const members = shapes(file).get(name)?.[side];
      return members && Object.hasOwn(members, member) ? members[member] : undefined;
    },
    { key: ([ref, side, member]) => joinedKey(refKey(ref), joinedKey(side, member)) },
  );
  return {
    ...source.links,
    headOf: graph.derived(
      ({ file, name }: DeclarationRef) => {
        const shape = shapes(file).get(name);
        return (
          shape && { value: shape.value, alias: shape.alias, typeParameters: shape.typeParameters, bases: shape.bases }
        );
      },
      { key: refKey },
    ),
    memberOf: (...args) => memberOf(args),
  };
}
