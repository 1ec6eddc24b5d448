import { mayPrecede } from "../../../flow/order";
import { around, nodesIn, throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import { relationsOf, type RelationProperty } from "../../../model/entity";
import { isUnknown } from "../../../model/unknown";
import { option, present, textOf } from "../../../model/values";
import { isCertain } from "../../../orm/entities";
import { isNullable, isPrimary } from "../../../orm/mikro-orm/schema/columns";
import { setting } from "../../../orm/mikro-orm/schema/context";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { ormCallOf, ormCallsIn, readingMethods, type OrmCall } from "../../../orm/mikro-orm/usage/calls";
import { relationRead, type RelationRead } from "../../../orm/mikro-orm/usage/entities";
import { mayBeSet } from "../../../orm/options";
import type { UsageContext } from "../../../orm/usage";
import { label, offer, type RuleFinding, type UsageRule } from "../../rule";
import { example, ownerAndDogs } from "./examples";

const giveUp = (options: string): string =>
  example(
    `export async function giveUp(em: EntityManager, id: number) {
  const owner = await em.findOneOrFail(Owner, id, { populate: ["dogs"] });
  owner.dogs.removeAll();
  await em.flush();
}`,
    ownerAndDogs(options),
  );

export const collectionRemoveNeedsOrphanRemoval: UsageRule = {
  id: "collection-remove-needs-orphan-removal",
  summary: "An item is taken out of a one-to-many that it cannot be without.",
  orm: "mikro-orm",
  page: {
    explanation: `Taking an item out of a one-to-many sets its side of the relation to null. Where that side is required, MikroORM throws, unless the collection has \`orphanRemoval\` or the item's side has \`deleteRule: "cascade"\`. \`set\` first takes out every item, so on a loaded entity it is a warning.

Code that has already removed the item with \`em.remove\`, or given it to another owner, is left alone.

Fix: turn on \`orphanRemoval\`, which deletes the item's row.`,
    wrong: giveUp(""),
    right: giveUp(", { orphanRemoval: true }"),
  },
  check: (context) =>
    ormCallsIn(context).flatMap((use) =>
      use.on === "collection" && /^(remove|removeAll|set)$/.test(use.method) ? (checkRemoval(context, use) ?? []) : [],
    ),
};

function checkRemoval(context: UsageContext, use: OrmCall): RuleFinding | undefined {
  const { method, methodAt, receiver } = use;
  const read = relationRead(context, receiver);
  const owning = read && requiredSideOf(read);
  if (!owning || mayBeLetGo(context, use, owning)) return undefined;
  const source = sourceOfEntity(context, read.holder);
  if (method === "set" ? source !== "loaded" : method === "removeAll" && source === "new") return undefined;
  const { relation } = read;
  const outcome = method === "set" ? "`set` throws when it has items to replace" : `\`${method}\` throws`;
  return {
    severity: method === "set" ? "warning" : "error",
    message: `${label(owning)} is required and ${label(relation)} has no \`orphanRemoval\`, so ${outcome}.`,
    at: methodAt,
    related: [{ at: owning.member.nameAt, message: "This cannot be null." }],
    fixes: offer("Delete what is taken out, with orphanRemoval", setOptions(relation, { orphanRemoval: true })),
  };
}

function requiredSideOf({ owner, relation, target }: RelationRead): RelationProperty | undefined {
  if (relation.cardinality !== "one-to-many" || !target || mayBeSet(relation, "orphanRemoval")) return undefined;
  const owning = relationsOf(target.entity).find(({ path }) => path === relation.inverse?.value);
  if (!owning || !isCertain(relation, owner.entity) || !isCertain(owning, target.entity)) return undefined;
  // A key may cascade by itself, and the columns that a child entity adds to its root's table take null.
  if (isPrimary(owning) !== false || target.entity.kind === "child") return undefined;
  const isRequired = target.units.map(contextOf).every((unit) => {
    const rule = textOf(
      present(option(owning.options, "deleteRule")) ?? setting(unit, "schemaGenerator", "defaultDeleteRule"),
    );
    return isNullable(unit, owning) === false && rule !== "cascade" && !isUnknown(rule);
  });
  return isRequired ? owning : undefined;
}

/** Each of these takes the item out of the collection by itself, so that nothing is left to remove. */
function mayBeLetGo(context: UsageContext, { call }: OrmCall, owning: RelationProperty): boolean {
  const earlier = nodesIn(around(call, "function") ?? context.code.root).filter((node) => mayPrecede(node, call));
  return earlier.some((node) => {
    if (node.kind === "assign") return node.target.kind === "member" && node.target.name === owning.name;
    if (node.kind !== "call" || node.callee.kind !== "member") return false;
    const { name } = node.callee;
    if (!/^(remove|removeAndFlush|add|assign)$/.test(name)) return false;
    return name !== "remove" || ormCallOf(context, node)?.on !== "collection";
  });
}

function sourceOfEntity(context: UsageContext, holder: CodeNode): "new" | "loaded" | undefined {
  const value = throughVariables(holder);
  const method = ormCallOf(context, value.kind === "await" ? value.value : value)?.method ?? "";
  if (value.kind === "new" || method === "create") return "new";
  return readingMethods.has(method) ? "loaded" : undefined;
}
