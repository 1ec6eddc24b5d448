/** Relations and foreign keys as the database has them. */
import type { Expression, TypeText } from "../../../model/change";
import type { Constraint, Entity, RelationProperty } from "../../../model/entity";
import { sameRef, type DecoratorFact } from "../../../model/facts";
import type { ForeignKey, Key, ReferentialAction } from "../../../model/schema";
import type { Span } from "../../../model/span";
import { asOptions } from "../../../model/values";
import type { LiveReference, NewRelation, Site } from "../../adopter";
import { ownProperty } from "../../entities";
import type { Changes } from "../../spelling";
import type { SchemaContext } from "../schema/context";
import {
  addDecorator,
  isEditable,
  isInside,
  object,
  given,
  list,
  optionArgs,
  together,
  type Options,
} from "../../options";
import { decoratorBeside, exportBeside, renameDecorator } from "../spelling/decorators";
import { isAtLeast } from "../../versions";
import { actionOption, alterOptions, arrange, leadingSlots, optionsSlot, unlessDefault } from "./options";
import { admitsNull, retype } from "../../property-types";

function keyRules(key: ForeignKey, implicit: ReferentialAction | undefined): Options {
  const { deferrable, onDelete, onUpdate } = key;
  if (key.actionsHidden) return { deferrable };
  return { onDelete: actionOption(onDelete, implicit), onUpdate: actionOption(onUpdate, implicit), deferrable };
}

function keyName({ naming }: SchemaContext, { live }: Site, { name, columns, target }: ForeignKey): string | undefined {
  return unlessDefault(name, naming("foreignKeyName", live.name, columns, target.name, target.columns));
}

/** `Relation` keeps the reflected type from reading a class before it is defined. */
function toOneType(neighbour: DecoratorFact, target: Entity, usedAt: Span): TypeText {
  const isDefined = target.at.file === usedAt.file && target.at.start <= usedAt.start;
  return isDefined ? [target.ref] : [exportBeside(neighbour, "Relation"), "<", target.ref, ">"];
}

function joinColumns({ naming }: SchemaContext, relation: string, reference: LiveReference): Options[] {
  const { key, referenced, toPrimaryKey } = reference;
  const isSingle = key.columns.length === 1;
  return key.columns.map((name, index) => ({
    name: isSingle ? unlessDefault(name, naming("joinColumnName", relation, referenced[0]!)) : name,
    referencedColumnName: isSingle && toPrimaryKey ? undefined : referenced[index],
  }));
}

export function impliesUnique({ naming }: SchemaContext, { live }: Site, { name, columns }: Key): boolean {
  return name === naming("relationConstraintName", live.name, columns);
}

export function addRelation(context: SchemaContext, site: Site, relation: NewRelation): Changes {
  const { entity } = site;
  const { name, key, target, nullable, isOneToOne } = relation;
  const options = optionArgs({ nullable: nullable && undefined, ...keyRules(key, "NO ACTION") });
  const thunk: Expression = { kind: "thunk", returns: target.ref };
  const decorators = [decoratorBeside(entity.decorator, isOneToOne ? "OneToOne" : "ManyToOne", thunk, ...options)];

  const columns = joinColumns(context, name, relation);
  columns[0]!.foreignKeyConstraintName = keyName(context, site, key);
  const join = columns.length === 1 ? optionArgs(columns[0]!) : [list(columns.map((each) => object(given(each))))];
  if (join.length > 0 || isOneToOne) decorators.push(decoratorBeside(entity.decorator, "JoinColumn", ...join));
  const type = [...toOneType(entity.decorator, target, entity.nameAt), ...(nullable ? [" | null"] : [])];
  return [{ kind: "add-member", on: entity.nameAt, place: "last", member: { name, type, decorators } }];
}

export function addForeignKey(context: SchemaContext, site: Site, reference: LiveReference, paths: string[]): Changes {
  const { entity } = site;
  const { key, target, referenced, toPrimaryKey } = reference;
  if (!isAtLeast(context.info, 0, 3, 23)) return undefined;
  const thunk: Expression = { kind: "thunk", returns: target.ref };
  const options = optionArgs({ name: keyName(context, site, key), ...keyRules(key, "NO ACTION") });
  const member = ownProperty(entity, paths)?.member;
  const args = member ? (toPrimaryKey ? [] : referenced) : [list(paths), list(referenced)];
  return addDecorator(member ?? entity, decoratorBeside(entity.decorator, "ForeignKey", thunk, ...args, ...options));
}

export function alterForeignKey(context: SchemaContext, site: Site, constraint: Constraint, key: ForeignKey): Changes {
  return alterOptions(constraint, { name: keyName(context, site, key), ...keyRules(key, "NO ACTION") });
}

export function setNullable(relation: RelationProperty, target: Entity, nullable: boolean): Changes {
  const { member, decorator } = relation;
  const options = alterOptions(relation, { nullable: nullable && undefined });
  if (!member.annotation || admitsNull(member) === nullable) return options;
  // Without `null` the class itself is reflected.
  const { type } = member.annotation;
  const isBare =
    type.kind === "union" && type.members.some((each) => each.kind === "class" && sameRef(each.ref, target.ref));
  const to = isBare && !nullable ? toOneType(decorator, target, member.nameAt) : undefined;
  return together(options, retype(member, { nullable, to }));
}

export function alterRelationKey(
  context: SchemaContext,
  site: Site,
  relation: RelationProperty,
  key?: ForeignKey,
  reference?: LiveReference,
): Changes {
  if (!key) return alterOptions(relation, { createForeignKeyConstraints: false });
  const rules = { createForeignKeyConstraints: undefined, ...keyRules(key, "NO ACTION") };
  // SQLite may keep no name, which is no reason to forget ours.
  const named = key.name === undefined ? {} : { foreignKeyConstraintName: keyName(context, site, key) };
  if (!reference) return together(alterOptions(relation, rules), alterJoinColumn(relation, named));

  const { decorator, options, member } = relation;
  const { target } = reference;
  const [column, ...more] = joinColumns(context, relation.name, reference);
  const join =
    more.length > 0 || relation.embeddedIn.length > 0 ? undefined : alterJoinColumn(relation, { ...column, ...named });
  const present = context.resolve(relation.target);
  if ("ref" in present && sameRef(present.ref, target.ref)) return together(alterOptions(relation, rules), join);
  // The other side would be left pointing here.
  if (relation.inverse || decorator.name.startsWith("Tree")) return undefined;
  const head = [
    { from: 0, value: { kind: "thunk", returns: target.ref } as const },
    ...leadingSlots(decorator).slice(1),
  ];
  return together(
    arrange(decorator, [...head, optionsSlot(decorator, options, rules)]),
    join,
    retype(member, { to: toOneType(decorator, target, member.nameAt) }),
  );
}

function alterJoinColumn({ join, member, decorator }: RelationProperty, wanted: Options): Changes {
  const args = optionArgs(wanted);
  if (!join) return args.length > 0 ? addDecorator(member, decoratorBeside(decorator, "JoinColumn", ...args)) : [];
  const [first] = join.decorator.args;
  if (first?.kind !== "array")
    return alterOptions({ decorator: join.decorator, options: asOptions(first, join.decorator.nameAt) }, wanted);
  // TypeORM takes the key's name from the first column.
  const item = asOptions(first.items[0], first.at);
  const entries = Object.entries(wanted).filter(([key, value]) => value !== undefined || item.entries.has(key));
  if (entries.length === 0) return [];
  if (!isEditable(join.decorator) || !isInside(first.items[0], first, join.decorator)) return undefined;
  const value = object(Object.fromEntries(entries.map(([key, each]) => [key, each ?? { kind: "undefined" }])));
  return [{ kind: "set-argument", decorator: join.decorator.at, path: [0, 0], value }];
}

/** The default rules of the inverse side differ between TypeORM versions, so there they are always written. */
export function alterLinkRules(relation: RelationProperty, isOwner: boolean, key: ForeignKey): Changes {
  return alterOptions(relation, keyRules(key, isOwner ? "CASCADE" : undefined));
}

export function releaseLinkTable({ linkTable }: RelationProperty): Changes {
  return linkTable && alterOptions(linkTable, { synchronize: false });
}

export function dropUniqueness({ decorator, inverse }: RelationProperty): Changes {
  return inverse ? undefined : renameDecorator(decorator, "ManyToOne");
}
