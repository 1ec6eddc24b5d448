import { letters } from "../../../diff/names";
import { mayPrecede } from "../../../flow/order";
import { isIdentifier } from "../../../model/names";
import { gapBefore, insertBefore } from "../../../flow/rewrite";
import { around, nodesIn, statementOf } from "../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../model/code";
import type { RelationProperty } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import type { Changes } from "../../../orm/spelling";
import { relatedBy } from "../../../orm/typeorm/usage/builders/aliases";
import type { OrmCall } from "../../../orm/typeorm/usage/calls";
import { scopeOf } from "../../../orm/lookup";
import { lookUp } from "../../../orm/typeorm/usage/finds/lookup";
import { objectAt, relatedIn, type LocalObject, type Setting } from "../../../orm/typeorm/usage/saves/objects";
import { isPersisted, otherSideOf, savedIn, savingBeside } from "../../../orm/typeorm/usage/saves/saves";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { hasJoinColumns, isOwner } from "../../../orm/entities";
import { label, offer, type RuleFinding, type UsageRule } from "../../rule";
import { related, using } from "../dog-examples";

const example = (change: string): string =>
  using(
    related,
    "adopt(manager: EntityManager, ownerId: number, dogId: number)",
    "const owner = await manager.findOneOrFail(Owner, { where: { id: ownerId }, relations: { dogs: true } });",
    "const dog = await manager.findOneByOrFail(Dog, { id: dogId });",
    change,
    "await manager.save(dog);",
  );

export const inverseSideOnlyChange: UsageRule = {
  id: "inverse-side-only-change",
  summary: "Only the inverse side of a relation is changed, and that change is never written.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM writes a change to the inverse side when the object that has it is saved. It is lost if only the " +
      "related object is saved, since nothing sets that one's own side, or if the relation has " +
      "`persistence: false`.\n\nBoth objects must be made or loaded in the function, and not be handed to other " +
      "code.\n\nThe fix sets the owning side too, or for a many-to-many saves the changed object.",
    wrong: example("owner.dogs.push(dog);"),
    right: example("dog.owner = owner;"),
  },
  check(context) {
    const holders = savedIn(context).flatMap(({ object }) => [object, ...holdersOf(context, object)]);
    return [...new Set(holders)].flatMap((holder) =>
      holder.settings.flatMap((setting) => check(context, holder, setting)),
    );
  },
};

/** The objects that this one is assigned to, or pushed onto. */
function holdersOf(context: UsageContext, { placings }: LocalObject): LocalObject[] {
  return placings.flatMap(({ parent }) => {
    const change = parent?.kind === "array" ? parent.parent : parent;
    const pushed = change?.kind === "call" && change.callee.kind === "member" ? change.callee.of : undefined;
    const member = change?.kind === "assign" ? change.target : pushed;
    return (member?.kind === "member" && objectAt(context, member.of)) || [];
  });
}

function check(context: UsageContext, holder: LocalObject, setting: Setting): RuleFinding[] {
  const { mapped, variable } = holder;
  const found = mapped && variable && lookUp(scopeOf(mapped), setting.name);
  if (!found || found.kind !== "relation" || isOwner(found.property)) return [];
  const relation = found.property;
  const isIgnored = isPersisted(relation) === false;
  if (holder.exits.length + holder.placings.length > 0 || (holder.saves.length > 0 && !isIgnored)) return [];
  const target = relatedBy(context, mapped, relation);
  const owning = target && otherSideOf(relation, target.entity);
  if (!owning || !isOwner(owning)) return [];
  return relatedIn(setting).flatMap((node): RuleFinding[] => {
    const object = objectAt(context, node);
    if (!object?.variable || mayBeLinked(object, owning, holder)) return [];
    const save = [...object.saves, ...holder.saves].find(({ call }) => mayPrecede(setting.node, call));
    if (!save) return [];
    const [name, other] = [variable.name, object.variable.name];
    const cause = isIgnored ? "it has `persistence: false`" : `only \`${other}\` is saved`;
    return [
      {
        severity: "warning",
        message: `This change to ${label(relation)} is lost: ${cause}, and the owning side ${label(owning)} is not set.`,
        at: setting.nameAt,
        subject: other,
        fixes: hasJoinColumns(owning)
          ? setOwningSide(context, save, object, target, owning, holder)
          : isIgnored || !setting.pushes
            ? []
            : offer(`Save ${name} too`, saveBefore(context, save, mapped, name)),
      },
    ];
  });
}

/** Its own side may be set by its key column too, or it may have been looked up by it. */
function mayBeLinked(object: LocalObject, owning: RelationProperty, holder: LocalObject): boolean {
  const isAlike = (name: string): boolean => letters(name).startsWith(letters(owning.name));
  const namesHolder = (root: CodeNode): boolean =>
    nodesIn(root).some(
      (node) =>
        (node.kind === "name" && node.variable === holder.variable) ||
        (node.kind === "entry" && isAlike(node.key ?? "")),
    );
  if (object.hasMore || object.exits.length > 0 || object.placings.length > 1) return true;
  if (object.load && !/^find/.test((object.load.call.callee as CodeOf<"member">).name)) return true;
  return namesHolder(object.origin) || object.settings.some(({ name, value }) => isAlike(name) || namesHolder(value));
}

function saveBefore({ code }: UsageContext, save: OrmCall, { entity }: Mapped, name: string, first = ""): Changes {
  const saving = around(save.call, "function")?.async ? savingBeside(code, save, entity, name) : undefined;
  return saving && insertBefore(code, save.call, first, ...saving, ";");
}

function setOwningSide(
  context: UsageContext,
  save: OrmCall,
  object: LocalObject,
  target: Mapped,
  owning: RelationProperty,
  holder: LocalObject,
): Fix[] {
  const { name } = object.variable!;
  // A holder that was never stored has no key to refer to.
  if (holder.kind !== "loaded" || !isIdentifier(owning.path)) return [];
  const assignment = `${name}.${owning.path} = ${holder.variable!.name};`;
  const changes = object.saves.includes(save)
    ? insertBefore(context.code, save.call, assignment)
    : saveBefore(context, save, target, name, assignment + gapBefore(context.code, statementOf(save.call)));
  return offer(`Set ${name}.${owning.path} too`, changes);
}
