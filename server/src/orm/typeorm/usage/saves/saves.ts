/** The objects that a file saves, where their whole life is in sight. */
import { mayPrecede } from "../../../../flow/order";
import { sourceOf } from "../../../../flow/rewrite";
import type { TypeText } from "../../../../model/change";
import type { Code, CodeNode } from "../../../../model/code";
import { columnsOf, relationsOf, type Entity, type RelationProperty } from "../../../../model/entity";
import { isUnknown, ifKnown, type Maybe } from "../../../../model/unknown";
import { dataOf, flagOption, option, present } from "../../../../model/values";
import { isCertain } from "../../../entities";
import type { Mapped, UsageContext } from "../../../usage";
import { ormCallsIn, type OrmCall } from "../calls";
import { scopeOf } from "../../../lookup";
import { lookUp } from "../finds/lookup";
import { isLazy } from "../results/load";
import { objectAt, type LocalObject, type Setting } from "./objects";

export interface Saved {
  save: OrmCall;
  object: LocalObject;
  mapped: Mapped;
}

export interface RelationSetting extends Setting {
  relation: RelationProperty;
}

export function savedIn(context: UsageContext): Saved[] {
  return context.once(listSaved);
}

function listSaved(context: UsageContext): Saved[] {
  return ormCallsIn(context).flatMap((save) => {
    const given = save.method !== "save" ? undefined : save.on === "record" ? save.receiver : save.args[0];
    return (given?.kind === "array" ? given.items : given ? [given] : []).flatMap((node) => {
      const object = objectAt(context, node);
      const mapped = save.mapped ?? object?.mapped;
      return object && mapped ? [{ save, object, mapped }] : [];
    });
  });
}

/** What the relations may hold when the object is saved. None if other code may have changed them. */
export function relationsSetOn({ save, object, mapped }: Saved): RelationSetting[] {
  const earlier = object.settings.filter(({ node }) => mayPrecede(node, save.call));
  return earlier.flatMap((setting) => {
    const isLater = (node: CodeNode): boolean => mayPrecede(setting.node, node) && mayPrecede(node, save.call);
    const isReplaced = earlier.some(({ name, node, pushes }) => name === setting.name && !pushes && isLater(node));
    const isHandedOn = [...object.exits, ...object.reads.filter(({ name }) => name === setting.name)].some(isLater);
    const found = lookUp(scopeOf(mapped), setting.name);
    const isPlain = found.kind === "relation" && isLazy(found.property) === false;
    return isPlain && !isReplaced && !isHandedOn ? [{ ...setting, relation: found.property }] : [];
  });
}

/** The operations that a relation cascades. */
export function cascadesOf({ options }: RelationProperty): Maybe<true | string[]> {
  const value = present(option(options, "cascade"));
  const given = value ? dataOf(value) : { data: false };
  if (isUnknown(given)) return given;
  return Array.isArray(given.data) ? given.data.map(String) : given.data === true || [];
}

export function isPersisted({ options }: RelationProperty): Maybe<boolean> {
  return flagOption(options, "persistence", true);
}

export function otherSideOf(relation: RelationProperty, target: Entity): RelationProperty | undefined {
  const path = ifKnown(relation.inverse?.value);
  return relationsOf(target).find((other) => other.path === path && isCertain(other, target));
}

/** The entity's key, if the database makes all of it. */
export function generatedKeyOf(entity: Entity): string[] | undefined {
  const keys = columnsOf(entity).filter(({ primary }) => primary);
  const isGenerated = keys.every(({ generation, embeddedIn }) => typeof generation === "string" && !embeddedIn[0]);
  return keys.length > 0 && isGenerated ? keys.map(({ name }) => name) : undefined;
}

/** A call that saves another entity the way that `save` saves its own: through the same manager. */
export function savingBeside(
  code: Code,
  { on, receiver }: OrmCall,
  entity: Entity,
  object: string,
): TypeText | undefined {
  if (on !== "manager" && on !== "repository") return undefined;
  const manager = sourceOf(code, receiver) + (on === "repository" ? ".manager" : "");
  return [`await ${manager}.save(`, entity.ref, `, ${object})`];
}
