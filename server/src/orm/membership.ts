/** Which entities a unit has, and what a relation's target is among them. */
import { distance } from "fastest-levenshtein";
import type { Graph } from "../incremental/graph";
import type { Entity, Written } from "../model/entity";
import { refKey, type ClassFact, type DeclarationRef } from "../model/facts";
import { ifKnown, isUnknown, unknown, type Maybe, type Unknown } from "../model/unknown";
import type { Source } from "../source/source";
import type { UnitInputs } from "./orm";
import { register } from "./registration";
import type { RelationTarget, UnitModel } from "./unit-model";

export type EntityLookup = (ref: DeclarationRef) => Entity | undefined;

export interface OrmHabits {
  entityAt: EntityLookup;
  rootOf(entity: Entity): Entity;
  /** Whether a string may name an entity by its table. */
  knowsTableNames: boolean;
  /** Why the class may be an entity although it is not read as one. */
  unreadOn(fact: ClassFact): Unknown | undefined;
}

export interface Membership extends Pick<
  UnitModel,
  | "entityRefs"
  | "entity"
  | "classFact"
  | "loadingOf"
  | "definitions"
  | "registration"
  | "targetOf"
  | "register"
  | "registerNew"
  | "entityNamedBy"
  | "rootOf"
  | "childrenOf"
> {
  resolve(written: Written<DeclarationRef | string>): Maybe<Entity>;
}

export function createMembership(graph: Graph, source: Source, inputs: UnitInputs, habits: OrmHabits): Membership {
  const { entityAt } = habits;
  // Each index has a lookup of its own, so that a change to one entry reaches only those who asked for that entry.
  const memberKeys = graph.derived<void, Set<string>>(() => new Set(inputs.members().map(refKey)));
  const isMember = graph.derived((key: string) => memberKeys().has(key));

  const labelsOf = graph.derived(
    (ref: DeclarationRef) => {
      const entity = entityAt(ref);
      const root = entity && habits.rootOf(entity);
      return {
        names: [entity?.name, habits.knowsTableNames ? ifKnown(entity?.tableName?.value) : undefined],
        vague: habits.knowsTableNames && isUnknown(entity?.tableName?.value),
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
    return habits.unreadOn(fact) ?? fact.broken ?? { kind: "plain-class", fact };
  }

  function resolve(written: Written<DeclarationRef | string>): Maybe<Entity> {
    const target = targetOf(written);
    if (isUnknown(target)) return target;
    return "entity" in target ? target.entity : unknown("the target is no entity", written.at);
  }

  return {
    resolve,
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
    entityNamedBy: (written) => ifKnown(resolve(written)),
    rootOf: habits.rootOf,
    childrenOf: (root) => childRefs(refKey(root.ref)).flatMap((ref) => entityAt(ref) ?? []),
  };
}
