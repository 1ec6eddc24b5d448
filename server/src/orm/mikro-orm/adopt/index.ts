import type { Adopter } from "../../adopter";
import type { SchemaContext } from "../schema/context";
import { removeConstraint } from "../spelling/constraints";
import { setOptions } from "../spelling/options";
import { alterColumn, enumOf, expressible } from "./alter-column";
import { addConstraint, alterConstraint } from "./constraints";
import { addColumn, removeProperty, setPrimaryKey } from "./properties";
import * as relations from "./relations";

export function createAdopter(context: () => SchemaContext): Adopter {
  const inContext =
    <Args extends unknown[], Result>(spell: (context: SchemaContext, ...args: Args) => Result) =>
    (...args: Args): Result =>
      spell(context(), ...args);
  const cannot = (): undefined => undefined;
  return {
    joins: {
      alterColumn: inContext(relations.alterJoinColumn),
      alterIndex: inContext(relations.alterIndex),
      indexesOf: inContext(relations.indexesOf),
    },
    refusesRequiredCycles: false,
    expressible: inContext(expressible),
    alterColumn: inContext(alterColumn),
    enumOf,
    addColumn: inContext(addColumn),
    setPrimaryKey: inContext(setPrimaryKey),
    removeProperty: inContext(removeProperty),
    addForeignKey: inContext(relations.addForeignKey),
    addRelation: inContext(relations.addRelation),
    setNullable: (relation, _target, nullable) => relations.setNullable(context(), relation, nullable),
    alterRelationKey: inContext(relations.alterRelationKey),
    alterLinkRules: (site, owner, _relation, key) => relations.alterLinkRules(context(), site, owner, key),
    addConstraint: inContext(addConstraint),
    alterConstraint: inContext(alterConstraint),
    dropConstraint: removeConstraint,
    setTableComment: ({ entity, live }) => setOptions(entity, { comment: live.comment }),
    // A query that is built in code is more than the text that would replace it.
    setViewDefinition: ({ entity, live }) =>
      entity.options.entries.get("expression")?.kind === "literal" && live.definition !== undefined
        ? setOptions(entity, { expression: live.definition })
        : undefined,
    // Each foreign key is a relation's, which `joins` says the rest of, and no option releases a pivot table.
    alterForeignKey: cannot,
    detachKey: cannot,
    dropUniqueness: cannot,
    releaseLinkTable: cannot,
    impliesUnique: () => false,
    missesKey: () => false,
  };
}
