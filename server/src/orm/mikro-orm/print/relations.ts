import type { KeyInverseDraft, LinkRelationDraft, RelationDraft } from "../../../model/draft";
import { ifKnown } from "../../../model/unknown";
import type { Member, MemberType } from "../../print/classes";
import { arrow, decorator, named, object, type Code, type Value } from "../../print/code";
import { parameterFor, propertyOf, unlessUsual } from "../../print/drafts";
import { fileOf } from "../../print/files";
import { usualRules } from "../schema/foreign-keys";
import { columnTypeOf } from "./column-types";
import type { Keyed } from "./constraints";
import { deferModeOf, keyOrderOf, ruleOptions } from "./keys";
import { refersToKey } from "./limits";
import { pivotOptions } from "./links";
import { namesOf, planOf, type Join, type Plan } from "./plan";
import { describe, remarksOn, withAbsence } from "./properties";
import { usualName, type PrintContext } from "./target";

type Options = Record<string, Value | undefined>;

export function joinMember(join: Join, keyed: Keyed, plan: Plan, context: PrintContext): Member {
  const { property, columns, key, other, relation, persists } = join;
  const { target } = context;
  const primary = plan.primary.includes(join);
  const isSingle = relation?.cardinality === "one-to-one";
  const described = describe(columns[0]!, plan, context);
  const nullable = columns.some((column) => describe(column, plan, context).options.nullable);
  const isOdd = !refersToKey(key, other);
  const keyName = unlessUsual(key.name, usualName(target, plan.entity.table, namesOf(join), "foreign"));
  const hasUsualName = key.name !== undefined && keyName === undefined;
  const stored: Options = {
    ...columnOptions(join, plan, context),
    nullable: nullable || undefined,
    foreignKeyName: plan.reading.namesKeys ? keyName : undefined,
    ...rulesOf(join, nullable, plan, context),
    // From SQLite, MikroORM reads the deferral only of a key that it has named.
    deferMode: plan.reading.namesKeys || (target.isV7 && hasUsualName) ? deferModeOf(key.deferrable) : undefined,
    index: unlessUsual(keyed.index ?? false, !isSingle && target.platform.indexesForeignKeys),
    unique: primary && plan.primary.length === 1 ? undefined : unlessUsual(keyed.unique ?? false, isSingle),
  };
  const options = object({
    primary: primary || undefined,
    mapToPk: relation ? undefined : true,
    ref: (relation && context.options.lazyRelations) || undefined,
    ...fieldNames(join, context),
    ...(isOdd && relation && { targetKey: propertyOf(other, key.target.columns[0]!) }),
    ...(isOdd && !relation && { referenceColumnName: key.target.columns[0] }),
    ...(persists ? stored : { nullable: nullable || undefined, persist: false }),
  });
  // The types of ES decorators ask a value for the type of the target's primary key.
  const otherKey = other.table.columns.find(({ name }) => name === other.identity[0]);
  const unchecked =
    !relation &&
    target.decoratorsFor(fileOf(plan.entity, context.options)).endsWith("/es") &&
    (!otherKey || columnTypeOf(otherKey, other.table, target).holds !== described.type.holds);
  const thunk = arrow("", { kind: "name", name: other.className, unchecked });
  const holds = relation ? toOne(relation.target, context) : [described.type.holds];
  return {
    name: property,
    type: withAbsence(holds, nullable && !primary, !persists || (described.isFilled && !primary)),
    doc: columns.length === 1 ? columns[0]!.comment : undefined,
    remarks: remarksOn(described),
    decorators: [decorator(isSingle ? "OneToOne" : "ManyToOne", thunk, options)],
  };
}

function fieldNames(join: Join, { target }: PrintContext): Options {
  const names = namesOf(join);
  if (names.length > 1) return { fieldNames: names };
  const usual = ifKnown(target.naming("joinKeyColumnName", join.property, join.key.target.columns[0]!, false));
  return { fieldName: refersToKey(join.key, join.other) ? unlessUsual(names[0], usual) : names[0] };
}

/** What the columns have that those of the target's key do not give them. */
function columnOptions(join: Join, plan: Plan, context: PrintContext): Options {
  const { columns, other, key } = join;
  const { target } = context;
  const names = refersToKey(key, other) ? keyOrderOf(other, target) : key.target.columns;
  const referenced = names.map((name) => other.table.columns.find((column) => column.name === name) ?? columns[0]!);
  const types = columns.map((column) => columnTypeOf(column, plan.entity.table, target).sql);
  const isCopy =
    (join.relation !== undefined || refersToKey(key, other)) &&
    referenced.every((column, index) => columnTypeOf(column, other.table, target).sql === types[index]);
  const unsigned = columns.some((column) => column.unsigned);
  const givesUnsigned = other.table.columns.some((column) => column.unsigned && other.identity.includes(column.name));
  const shared = { unsigned: unlessUsual(unsigned, givesUnsigned) };
  if (columns.length > 1) return { columnTypes: isCopy ? undefined : types, ...shared };

  const [column] = columns as [(typeof columns)[number]];
  const { options } = describe(column, plan, context);
  // A sole key whose type is written out counts up unless it is told not to.
  const mayCount = !isCopy && plan.key.length === 1 && plan.primary.includes(join);
  return {
    columnType: isCopy ? undefined : types[0],
    ...shared,
    autoincrement: column.generation !== undefined || (mayCount ? false : undefined),
    generated: options.generated,
    collation: isCopy && referenced[0]!.collation === column.collation ? undefined : options.collation,
    default: options.default,
    defaultRaw: options.defaultRaw,
    comment: options.comment,
    ignoreSchemaChanges: options.ignoreSchemaChanges,
  };
}

function rulesOf(join: Join, nullable: boolean, { primary }: Plan, context: PrintContext): Options {
  const { target } = context;
  const { key, other } = join;
  const usual = usualRules(target, {
    nullable,
    toCompositeKey: other.identity.length > 1 && planOf(other, context).primary.length !== 1,
    keyParts: primary.includes(join) ? primary.map((slot) => "key" in slot) : undefined,
  });
  return ruleOptions(target, key, usual);
}

export function inverseMember(relation: KeyInverseDraft, context: PrintContext): Member {
  const args = [arrow("", named(relation.target)), otherSide(relation)];
  if (relation.cardinality === "one-to-many") return collection(relation, context, decorator("OneToMany", ...args));
  return {
    name: relation.property,
    type: [...toOne(relation.target, context), " | null"],
    decorators: [decorator("OneToOne", ...args, object({ ref: context.options.lazyRelations || undefined }))],
  };
}

export function linkMember(link: LinkRelationDraft, { entity }: Plan, context: PrintContext): Member {
  const thunk = arrow("", named(link.target));
  const pivot = context.pivotOf(link.table);
  // MikroORM takes the first key of a pivot entity for the owner's.
  const comesFirst = pivot && link.near.columns.includes(keyOrderOf(pivot, context.target)[0]!);
  const isOwner = pivot && link.inverse !== undefined ? comesFirst : link.owner;
  if (!isOwner) return collection(link, context, decorator("ManyToMany", thunk, otherSide(link)));
  const options = pivot
    ? { pivotEntity: arrow("", named(pivot.className)) }
    : pivotOptions(link, entity, context.entity(link.target), context.target);
  const written = object(options) ? object({ entity: thunk, ...options }) : thunk;
  return collection(link, context, decorator("ManyToMany", written));
}

function otherSide({ target, inverse }: RelationDraft): Code {
  const parameter = parameterFor(target);
  return arrow(parameter, named(parameter, inverse));
}

function collection(
  { property, target }: RelationDraft,
  context: PrintContext,
  declaration: Member["decorators"][number],
): Member {
  const initializer = ["new ", { name: "Collection" }, "<", ...rowOf(target, context), ">(this)"];
  return { name: property, type: [], initializer, decorators: [declaration] };
}

/** The two ends import each other, and the wrapper keeps the emitted metadata from reading a class too early. */
function toOne(className: string, context: PrintContext): MemberType {
  return [{ name: context.options.lazyRelations ? "Ref" : "Rel" }, "<", ...rowOf(className, context), ">"];
}

function rowOf(name: string, context: PrintContext): MemberType {
  const { existing } = context.entity(name);
  return existing && context.target.isSchema(existing)
    ? [{ name: "InferEntity" }, "<typeof ", { name }, ">"]
    : [{ name }];
}
