import { mayPrecede } from "../../../flow/order";
import { insertBefore, sourceOf } from "../../../flow/rewrite";
import { around, wholeOf } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { CodeNode } from "../../../model/code";
import { columnsOf, type RelationProperty } from "../../../model/entity";
import { isUnknown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import { list } from "../../../orm/options";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { relatedBy } from "../../../orm/typeorm/usage/builders/aliases";
import { mayStartWith } from "../../../orm/typeorm/usage/results/fillers";
import { objectAt, relatedIn, type LocalObject } from "../../../orm/typeorm/usage/saves/objects";
import * as saves from "../../../orm/typeorm/usage/saves/saves";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { hasJoinColumns, isOwner } from "../../../orm/entities";
import { label, offer, plainName, type RuleFinding, type UsageRule } from "../../rule";
import { related, using } from "../dog-examples";

const example = (owner: string): string =>
  using(
    related,
    "register(manager: EntityManager, name: string)",
    `await manager.save(Dog, { name, owner: ${owner} });`,
  );

export const relationSavedWithoutCascade: UsageRule = {
  id: "relation-saved-without-cascade",
  summary: "A new object is saved only through a relation that does not cascade inserts.",
  orm: "typeorm",
  page: {
    explanation:
      '`save` inserts a related object only if the relation has `cascade: true` or `"insert"` among its cascades. ' +
      "Otherwise the object is skipped and no link is stored. On the side that has the key, `save` then mostly " +
      "throws `UpdateValuesMissingError`, or the database refuses a required key. On any other side nothing tells.\n\n" +
      "An object counts as new if it is made in the same function, has a generated key that is not set, and is not " +
      "saved or handed to other code.\n\nThe fixes save it first, or add the cascade.",
    wrong: example("new Owner()"),
    right: example("await manager.save(new Owner())"),
  },
  check: (context) => saves.savedIn(context).flatMap((saved) => check(context, saved, new Set())),
};

function check(context: UsageContext, saved: saves.Saved, seen: Set<LocalObject>): RuleFinding[] {
  if (seen.has(saved.object)) return [];
  seen.add(saved.object);
  return saves.relationsSetOn(saved).flatMap((setting) => {
    const { relation } = setting;
    const cascades = saves.cascadesOf(relation);
    const mapped = relatedBy(context, saved.mapped, relation);
    if (!mapped || isUnknown(cascades) || saves.isPersisted(relation) !== true) return [];
    return relatedIn(setting).flatMap((node) => {
      const object = objectAt(context, node);
      if (!object || !isNew(context, object, mapped, relation)) return [];
      if (cascades === true || cascades.includes("insert")) return check(context, { ...saved, object, mapped }, seen);
      return isLeftOut(object, relation, saved) ? [findingFor(context, saved, relation, cascades, mapped, node)] : [];
    });
  });
}

function isNew(
  context: UsageContext,
  object: LocalObject,
  { entity }: Mapped,
  { join, linkTable }: RelationProperty,
): boolean {
  const key = saves.generatedKeyOf(entity);
  if (!key || object.kind === "loaded" || object.hasMore || object.exits.length > 0) return false;
  // A link to another column than the key needs no key.
  const columns = join?.columns ?? linkTable?.inverseColumns ?? [];
  if (isUnknown(columns) || columns.some(({ referenced }) => referenced && !key.includes(referenced.value as string)))
    return false;
  const isPreset = columnsOf(entity).some((column) => column.primary && mayStartWith(context, entity, column));
  return !object.settings.some(({ name }) => key.includes(name)) && (object.kind === "plain" || !isPreset);
}

/** Saving it afterwards comes too late for a key on the other row, unless that is saved again or it sets the link. */
function isLeftOut(object: LocalObject, relation: RelationProperty, { save, object: holder }: saves.Saved): boolean {
  if (object.placings.length > 1) return false;
  if (object.saves.length === 0) return true;
  const isLate = object.saves.every(({ call }) => mayPrecede(save.call, call));
  const isLastWord = holder.saves.length <= 1 && holder.placings.length + holder.exits.length === 0;
  return isLate && isLastWord && hasJoinColumns(relation) && save.call.parent?.parent?.kind === "statement";
}

function findingFor(
  context: UsageContext,
  { save }: saves.Saved,
  relation: RelationProperty,
  cascades: string[],
  { entity }: Mapped,
  node: CodeNode,
): RuleFinding {
  const { code } = context;
  const isRequired = hasJoinColumns(relation) && flagOption(relation.options, "nullable", true) === false;
  const unlinked = hasJoinColumns(relation) ? "`save` throws, or stores no link." : "No link is stored.";
  const outcome = isRequired ? "The key is required, so `save` throws." : unlinked;

  function saveFirst(): SourceChange[] | undefined {
    const saving = saves.savingBeside(code, save, entity, sourceOf(code, node));
    // The row that holds the key may need the other to exist.
    if (!saving || (!isOwner(relation) && relation.cardinality !== "many-to-many")) return undefined;
    if (!around(node.kind === "name" ? save.call : node, "function")?.async) return undefined;
    if (node.kind === "name") return insertBefore(code, save.call, ...saving, ";");
    return [{ kind: "write", at: wholeOf(node), code: saving }];
  }

  return {
    severity: "warning",
    message: `This new \`${entity.name}\` is not inserted, since ${label(relation)} does not cascade inserts. ${outcome}`,
    at: node.at,
    related: [{ at: relation.member.nameAt, message: "The relation." }],
    fixes: [
      ...offer(`Save the ${entity.name} first`, saveFirst()),
      ...offer(
        `Cascade inserts along ${plainName(relation)}`,
        alterOptions(relation, { cascade: list([...cascades, "insert"]) }),
      ),
    ],
  };
}
