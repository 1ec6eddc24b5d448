/** Which entity a value is, in code that uses MikroORM. */
import { knownText } from "../../../flow/text";
import { throughVariables } from "../../../flow/tree";
import type { CodeNode } from "../../../model/code";
import type { RelationProperty } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { withoutNullish, type Type } from "../../../model/typing";
import { targetEntity } from "../../entities";
import type { Mapped, UsageContext } from "../../usage";
import { instanceOf } from "./library";

/** A class that a schema describes, or that extends a schema's own, is listed under the schema. */
export function mappedAt(context: UsageContext, ref: DeclarationRef): Mapped | undefined {
  const listed = context.mapped(ref);
  const entity = listed ? undefined : context.units[0]!.entity(ref);
  return listed ?? (entity && context.mapped(entity.ref));
}

/** The entity that a value of this type is an instance of. */
export function mappedAs(context: UsageContext, type: Type): Mapped | undefined {
  const present = withoutNullish(type);
  return present.kind === "instance" ? mappedAt(context, present.ref) : undefined;
}

/** The entity that an argument names: by its class, its schema or its name. */
export function entityNamed(context: UsageContext, node: CodeNode): Mapped | undefined {
  const ref = context.declarationOf(node);
  const type = instanceOf(context.typeOf(node));
  const declared = (ref && mappedAt(context, ref)) ?? (type && mappedAs(context, type));
  if (declared) return declared;
  if (node.kind === "member" && node.name === "name" && context.typeOf(node.of).kind === "class")
    return entityNamed(context, node.of);
  const value = knownText(context, node);
  const named = value === undefined ? undefined : context.units[0]!.entityNamedBy({ value, at: node.at });
  return named && context.mapped(named.ref);
}

export interface RelationRead {
  /** The expression for the entity that has the relation. */
  holder: CodeNode;
  owner: Mapped;
  relation: RelationProperty;
  target?: Mapped;
}

/** The relation that `dog.toys`, or a variable that holds it, reads. It asks the mapping, as a schema has no types. */
export function relationRead(context: UsageContext, node: CodeNode): RelationRead | undefined {
  const member = throughVariables(node);
  const owner = member.kind === "member" ? entityOf(context, member.of) : undefined;
  if (member.kind !== "member" || !owner) return undefined;
  const relation = owner.entity.properties.find(({ path }) => path === member.name);
  if (relation?.kind !== "relation") return undefined;
  const target = targetEntity(relation, owner.unit);
  return { holder: member.of, owner, relation, target: target && context.mapped(target.ref) };
}

/** The entity that an expression is an instance of, or that a to-one relation leads to. */
export function entityOf(context: UsageContext, node: CodeNode, seen: CodeNode[] = []): Mapped | undefined {
  const type = context.typeOf(node);
  const member = throughVariables(node);
  if (type.kind !== "unknown" || member.kind !== "member" || seen.includes(member)) return mappedAs(context, type);
  const owner = entityOf(context, member.of, [...seen, member]);
  if (!owner || member.name === "$") return owner;
  const relation = owner.entity.properties.find(({ path }) => path === member.name);
  const isToOne = relation?.kind === "relation" && relation.cardinality.endsWith("to-one");
  const target = isToOne ? targetEntity(relation, owner.unit) : undefined;
  return target && context.mapped(target.ref);
}
