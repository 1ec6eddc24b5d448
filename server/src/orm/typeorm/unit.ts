import { distance } from "fastest-levenshtein";
import type { Graph } from "../../incremental/graph";
import type { Entity, Written } from "../../model/entity";
import { refKey, type DeclarationRef } from "../../model/facts";
import { finish } from "../../model/steps";
import { ifKnown, isUnknown, unknown, type Maybe } from "../../model/unknown";
import { noOptions, textOption } from "../../model/values";
import type { Source } from "../../source/source";
import type { UnitInputs } from "../orm";
import type { RelationTarget, UnitModel } from "../unit-model";
import { createAdopter } from "./adopt";
import { register } from "./discovery/registration";
import { driverFor } from "./drivers/drivers";
import { environmentOf } from "./environment";
import { typeormMigrations } from "./migrations";
import { namingOf } from "./naming/naming";
import { createPersistence } from "./persistence";
import { printSteps } from "./print";
import { unreadDecorators } from "./read/decorators";
import { createScaffolder } from "./scaffolds";
import type { SchemaContext } from "./schema/context";
import { ownClassDecorator } from "./schema/declared-columns";
import { supportFor } from "./schema/support";
import { impliedTables } from "./schema/tables";
import { typeormSpelling } from "./spelling";
import { syncOf } from "./sync";
import { vocabularyOf } from "./vocabulary";

type EntityLookup = (ref: DeclarationRef) => Entity | undefined;

export function createUnit(graph: Graph, source: Source, entityAt: EntityLookup, inputs: UnitInputs): UnitModel {
  // Each index has a lookup of its own, so that a change to one entry reaches only those who asked for that entry.
  const memberKeys = graph.derived<void, Set<string>>(() => new Set(inputs.members().map(refKey)));
  const isMember = graph.derived((key: string) => memberKeys().has(key));

  const labelsOf = graph.derived(
    (ref: DeclarationRef) => {
      const entity = entityAt(ref);
      const root = entity && rootOf(entity);
      return {
        names: [entity?.name, ifKnown(entity?.tableName?.value)],
        vague: isUnknown(entity?.tableName?.value),
        root: root === entity ? undefined : root?.ref,
      };
    },
    { key: refKey },
  );
  const index = graph.derived<
    void,
    { byName: Map<string, DeclarationRef>; children: Map<string, DeclarationRef[]>; vague: boolean }
  >(() => {
    const found = {
      byName: new Map<string, DeclarationRef>(),
      children: new Map<string, DeclarationRef[]>(),
      vague: false,
    };
    for (const ref of inputs.members()) {
      const { names, vague, root } = labelsOf(ref);
      for (const name of names) if (name !== undefined && !found.byName.has(name)) found.byName.set(name, ref);
      if (root) found.children.set(refKey(root), [...(found.children.get(refKey(root)) ?? []), ref]);
      found.vague ||= vague;
    }
    return found;
  });
  const refNamed = graph.derived((name: string) => index().byName.get(name));
  const childRefs = graph.derived((key: string) => index().children.get(key) ?? []);

  function rootOf(entity: Entity): Entity {
    if (entity.kind !== "child") return entity;
    const roots = entity.ancestors.map(entityAt).filter((base) => base && ownClassDecorator(base, "TableInheritance"));
    return roots.at(-1) ?? entity;
  }

  /** With no data source in sight, the entity may be in the application that uses this package, unless it is a typo. */
  function isSurelyNoName(name: string): boolean {
    const { registration } = inputs.settings();
    const { byName, vague } = index();
    if (vague || registration === "open") return false;
    return (
      registration !== undefined ||
      [...byName.keys()].some((other) => distance(other.toLowerCase(), name.toLowerCase()) <= 2)
    );
  }

  function targetOf({ value, at }: Written<DeclarationRef | string>): Maybe<RelationTarget> {
    if (isUnknown(value)) return value;
    const ref = typeof value === "string" ? refNamed(value) : value;
    if (!ref) {
      const name = value as string;
      return isSurelyNoName(name)
        ? { kind: "no-such-name", name }
        : unknown(`no entity in sight is named "${name}"`, at);
    }
    const entity = entityAt(ref);
    if (entity)
      return {
        kind: inputs.settings().registration === "classes" && !isMember(refKey(entity.ref)) ? "unlisted" : "entity",
        entity,
      };
    const fact = source.classFact(ref);
    if (!fact) return unknown(`\`${ref.name}\` is not followed`, at);
    return unreadDecorators(source, fact)[0] ?? fact.broken ?? { kind: "plain-class", fact };
  }

  const context = graph.derived<void, SchemaContext>(
    () => {
      const settings = inputs.settings();
      const { info } = settings;
      return {
        info,
        options: settings.options ?? noOptions({ file: info.root, start: 0, end: 0 }),
        driver: driverFor(info.dialect, settings.options && textOption(settings.options, "type")),
        naming: namingOf(graph, source, settings),
        rootOf,
        childrenOf: (root) =>
          ownClassDecorator(root, "TableInheritance")
            ? childRefs(refKey(root.ref)).flatMap((ref) => entityAt(ref) ?? [])
            : [],
        resolve(written) {
          const target = targetOf(written);
          if (isUnknown(target)) return target;
          return "entity" in target ? target.entity : unknown("the target is no entity", written.at);
        },
      };
    },
    { equal: Object.is },
  );

  // Compared by identity: tables point back at entities, and must not outlive the ones that they were built from.
  const tablesAt = graph.derived(
    (ref: DeclarationRef) => {
      const entity = entityAt(ref);
      return entity && entity.kind !== "child" ? impliedTables(context(), entity) : [];
    },
    { key: refKey, equal: Object.is },
  );

  const unit: UnitModel = {
    get info() {
      return inputs.settings().info;
    },
    spelling: typeormSpelling,
    adopter: createAdopter(context),
    scaffolder: createScaffolder(() => ({ source, unit, ...context() })),
    persistence: createPersistence(() => ({
      source,
      entities: () => inputs.members().flatMap((ref) => entityAt(ref) ?? []),
      ...context(),
    })),
    sync: syncOf(context),
    environment: environmentOf(source, context),
    vocabulary: vocabularyOf(context),
    entityRefs: inputs.members,
    entity: entityAt,
    classFact: source.classFact,
    loadingOf: source.loadingOf,
    definitions: inputs.definitions,
    registration: () => inputs.settings().registration,
    targetOf: (relation) => targetOf(relation.target),
    register: (entity, wantedBy) => register(source, inputs.lists(), entity.ref, wantedBy.ref),
    registerNew(ref, beside) {
      const isListed = inputs.lists().some((list) => list.some((item) => refKey(item.ref) === refKey(beside.ref)));
      return isListed ? register(source, inputs.lists(), ref, beside.ref) : [];
    },
    entityNamedBy: (written) => ifKnown(context().resolve(written)),
    tablesOf: (entity) => tablesAt(entity.ref),
    rootOf,
    supportFor: (tables, ddl) => supportFor(context(), tables, ddl),
    migrations: typeormMigrations(context),
    printEntities: (drafts, options) => finish(unit.printSteps(drafts, options)),
    printSteps: (drafts, options) => printSteps(drafts, options, context()),
  };
  return unit;
}
