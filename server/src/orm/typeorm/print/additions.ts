/** The relations that existing entities gain, said by meaning so that each file can get them in its own style. */
import type { Reference } from "../../../model/change";
import type { EntityDraft, PrintedEntities } from "../../../model/draft";
import { packageName } from "../read/decorators";
import { expressionOf } from "../../print/expressions";
import type { PrintContext } from "./context";
import { fileOf } from "../../print/files";
import { planOf } from "./plan";
import { relationMember } from "./relations";

export function additionsTo(entity: EntityDraft, context: PrintContext): PrintedEntities["additions"] {
  if (entity.relations.length === 0) return [];
  const plan = planOf(entity, context);
  return entity.relations.map((relation) => {
    const { name, type, decorators } = relationMember(relation, plan, context);
    const member = {
      name,
      type: type.map((piece) => (typeof piece === "string" ? piece : referenceTo(piece.name, context))),
      decorators: decorators.map((each) => ({
        module: packageName,
        name: each.name,
        args: each.args.map((arg) => expressionOf(arg, (used) => referenceTo(used, context))),
      })),
    };
    return { entity: entity.existing!, member };
  });
}

function referenceTo(name: string, context: PrintContext): Reference {
  if (name === "Relation") return { module: packageName, name };
  const entity = context.entity(name);
  return { file: fileOf(entity, context.options), name: entity.existing?.className ?? name };
}
