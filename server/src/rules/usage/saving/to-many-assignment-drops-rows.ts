import { mayPrecede } from "../../../flow/order";
import { insertAt, sourceOf } from "../../../flow/rewrite";
import { around, isInside, throughVariables, wholeOf } from "../../../flow/tree";
import type { CodeOf } from "../../../model/code";
import { isToMany, type RelationProperty } from "../../../model/entity";
import { sameRef } from "../../../model/facts";
import { isUnknown } from "../../../model/unknown";
import { flagOption, textOption } from "../../../model/values";
import type { Changes } from "../../../orm/spelling";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { relatedBy } from "../../../orm/typeorm/usage/builders/aliases";
import { ormCallsIn } from "../../../orm/typeorm/usage/calls";
import * as saves from "../../../orm/typeorm/usage/saves/saves";
import { isAtLeast } from "../../../orm/versions";
import type { Mapped, UsageContext } from "../../../orm/usage";
import { label, offer, plainName, type RuleFinding, type UsageRule } from "../../rule";
import { related, using } from "../dog-examples";

const example = (options: string, dogs: string): string =>
  using(
    related,
    "adopt(owners: Repository<Owner>, id: number, dog: Dog)",
    `const owner = await owners.findOneOrFail({ ${options} });`,
    `owner.dogs = ${dogs};`,
    "await owners.save(owner);",
  );

export const toManyAssignmentDropsRows: UsageRule = {
  id: "to-many-assignment-drops-rows",
  summary: "A stored row's to-many relation is replaced by a short list, and saved.",
  orm: "typeorm",
  page: {
    explanation:
      "`save` takes the list for the whole relation, whether or not it was loaded. The rows that are not in it lose " +
      "their key. If the key is required, TypeORM 0.3 fails and 1.0 **deletes** them.\n\n" +
      "Only a list that is written out is reported, and not an empty one, nor after the old rows were read or " +
      "deleted. For a many-to-many, which loses only links, and where `orphanedRowAction` asks for deletion, " +
      "replacing is usual and this is a hint.\n\n" +
      'The fixes load the rows and keep them, or set `orphanedRowAction: "disable"`.',
    wrong: example("where: { id }", "[dog]"),
    right: example("where: { id }, relations: { dogs: true }", "[...owner.dogs, dog]"),
  },
  check: (context) =>
    saves
      .savedIn(context)
      .filter(isStored)
      .flatMap((saved) => saves.relationsSetOn(saved).flatMap((setting) => check(context, saved, setting))),
};

/** A key that is made on the spot, as by `uuid()` or in a fixture, is a new row's. */
function isStored({ object, mapped }: saves.Saved): boolean {
  const isGiven = (key: string): boolean =>
    object.settings.some(
      ({ name, value }) => name === key && !/^(call|literal|text)$/.test(throughVariables(value).kind),
    );
  return object.kind === "loaded" || saves.generatedKeyOf(mapped.entity)?.every(isGiven) === true;
}

function check(context: UsageContext, saved: saves.Saved, setting: saves.RelationSetting): RuleFinding[] {
  const { relation, value, node, name, pushes } = setting;
  if (pushes || !isToMany(relation) || saves.isPersisted(relation) !== true) return [];
  if (value.kind !== "array" || value.items.length === 0 || value.items.some(({ kind }) => kind === "spread"))
    return [];
  const { reads, settings } = saved.object;
  const isSeen = reads.some((read) => read.name === name && mayPrecede(read, node));
  const target = relatedBy(context, saved.mapped, relation);
  if (!target || isSeen || settings.some((other) => other.name === name && other.pushes)) return [];
  const inverse = relation.cardinality === "one-to-many" ? saves.otherSideOf(relation, target.entity) : undefined;
  const action = inverse && textOption(inverse.options, "orphanedRowAction");
  if (relation.cardinality === "one-to-many" && (!inverse || isUnknown(action) || action === "disable")) return [];
  if (clearsFirst(context, target, saved)) return [];
  const isUsual = !inverse || action === "delete" || action === "soft-delete";
  const disabling = inverse && !isUsual ? alterOptions(inverse, { orphanedRowAction: "disable" }) : undefined;
  return [
    {
      severity: isUsual ? "hint" : "warning",
      message: `Saving this list replaces all of ${label(relation)}. ${outcomeFor(target, inverse, action as string | undefined)}`,
      at: value.at,
      fixes: [
        ...offer("Keep the rows that it has", keeping(context, saved, setting, value)),
        ...(inverse ? offer(`Set orphanedRowAction: "disable" on ${plainName(inverse)}`, disabling) : []),
      ],
    },
  ];
}

function clearsFirst(context: UsageContext, { entity }: Mapped, { save }: saves.Saved): boolean {
  return ormCallsIn(context).some(
    ({ method, mapped, call }) =>
      /^(delete|remove|softDelete|softRemove)$/.test(method) &&
      (!mapped || sameRef(mapped.entity.ref, entity.ref)) &&
      isInside(call, around(save.call, "function")) &&
      mayPrecede(call, save.call),
  );
}

function outcomeFor({ entity, units }: Mapped, inverse: RelationProperty | undefined, action?: string): string {
  const others = `Any other \`${entity.name}\` in it`;
  if (!inverse) return `${others} is unlinked.`;
  if (action === "delete" || action === "soft-delete") return `${others} is ${action}d.`;
  if (flagOption(inverse.options, "nullable", true) !== false) return `${others} loses its \`${inverse.name}\`.`;
  return units.every(({ info }) => isAtLeast(info, 1))
    ? `${others} is deleted, since its \`${inverse.name}\` is required.`
    : `${others} makes the save fail, since its \`${inverse.name}\` is required.`;
}

function keeping(
  { code }: UsageContext,
  { object, mapped }: saves.Saved,
  { node, relation }: saves.RelationSetting,
  list: CodeOf<"array">,
): Changes {
  const { load } = object;
  if (!load || node.kind !== "assign") return undefined;
  const wanted = { property: relation, through: [], mapped };
  const loading = load.isPlain ? (load.lacksRelation(wanted) ?? { changes: () => [] }).changes() : undefined;
  return loading && [...loading, insertAt(code, wholeOf(list.items[0]!).start, `...${sourceOf(code, node.target)}, `)];
}
