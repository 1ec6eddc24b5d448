import type { Adopter } from "../../adopter";
import type { SchemaContext } from "../schema/context";
import { isAtLeast } from "../../versions";
import { alterColumn, expressible } from "./alter-column";
import { addConstraint, alterConstraint, dropConstraint } from "./constraints";
import { alterOptions } from "./options";
import { addColumn, removeProperty, setPrimaryKey } from "./properties";
import { enumOf } from "./property-types";
import * as relations from "./relations";
import { detachKey, missesKey } from "./unread-keys";

export function createAdopter(context: () => SchemaContext): Adopter {
  const inContext =
    <Args extends unknown[], Result>(spell: (context: SchemaContext, ...args: Args) => Result) =>
    (...args: Args): Result =>
      spell(context(), ...args);
  return {
    expressible: inContext(expressible),
    alterColumn: inContext(alterColumn),
    enumOf,
    addColumn: inContext(addColumn),
    setPrimaryKey: inContext(setPrimaryKey),
    removeProperty,
    addForeignKey: inContext(relations.addForeignKey),
    addRelation: inContext(relations.addRelation),
    impliesUnique: inContext(relations.impliesUnique),
    setNullable: relations.setNullable,
    alterRelationKey: inContext(relations.alterRelationKey),
    alterLinkRules: relations.alterLinkRules,
    alterForeignKey: inContext(relations.alterForeignKey),
    missesKey: inContext(missesKey),
    detachKey: inContext(detachKey),
    releaseLinkTable: relations.releaseLinkTable,
    dropUniqueness: relations.dropUniqueness,
    addConstraint: inContext(addConstraint),
    alterConstraint: inContext(alterConstraint),
    dropConstraint,
    setTableComment: ({ entity, live }) =>
      isAtLeast(context().info, 0, 3, 20) ? alterOptions(entity, { comment: live.comment }) : undefined,
    // A query that is built in code is more than the text that would replace it.
    setViewDefinition: ({ entity, live }) =>
      entity.options.entries.get("expression")?.kind === "literal" && live.definition !== undefined
        ? alterOptions(entity, { expression: live.definition })
        : undefined,
  };
}
