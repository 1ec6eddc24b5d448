/** The relations that existing entities gain, said by meaning so that each file can get them in its own style. */
import type { Expression, Reference } from "../../../model/change";
import type { EntityDraft, PrintedEntities } from "../../../model/draft";
import { packageName } from "../read/decorators";
import type { Code } from "./code";
import type { PrintContext } from "./context";
import { fileOf } from "./files";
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
        args: each.args.map((arg) => expressionOf(arg, context)),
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

function expressionOf(code: Code, context: PrintContext): Expression {
  switch (code.kind) {
    case "verbatim":
      return { kind: "verbatim", code: code.text };
    case "string":
      return code.unchecked ? { kind: "unchecked", text: code.text } : code.text;
    case "name":
      return { kind: "reference", to: referenceTo(code.name, context) };
    case "arrow": {
      // A relation's arrows give its target or its inverse side.
      const { name, member } = code.body as Extract<Code, { kind: "name" }>;
      if (member === undefined) return { kind: "thunk", returns: referenceTo(name, context) };
      return { kind: "selector", parameter: code.parameter, path: [member] };
    }
    case "array":
      return { kind: "array", items: code.items.map((item) => expressionOf(item, context)) };
    case "object": {
      const entries = code.entries.map(([key, value]) => [key, expressionOf(value, context)] as const);
      return { kind: "object", entries: Object.fromEntries(entries) };
    }
  }
}
