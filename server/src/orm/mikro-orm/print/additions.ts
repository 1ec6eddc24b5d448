/** The relations that existing entities gain, said by meaning so that each file can get them in its own style. */
import type { Reference, TypeText } from "../../../model/change";
import type { EntityDraft, PrintedEntities } from "../../../model/draft";
import type { MemberType } from "../../print/classes";
import { expressionOf } from "../../print/expressions";
import { fileOf } from "../../print/files";
import { corePackage } from "../packages";
import { constraintsOf } from "./constraints";
import { membersOf } from "./entity";
import { isCoreName } from "./limits";
import { planOf } from "./plan";
import type { PrintContext } from "./target";

export function additionsTo(entity: EntityDraft, context: PrintContext): PrintedEntities["additions"] {
  if (entity.relations.length === 0) return [];
  const whole = planOf(entity, context);
  const plan = { ...whole, primary: [], slots: whole.slots.filter((slot) => "key" in slot) };
  const module = context.target.decoratorsFor(entity.existing!.file);
  const referenceTo = (name: string): Reference => {
    if (isCoreName(name)) return { module: corePackage, name };
    const other = context.entity(name);
    return { file: fileOf(other, context.options), name: other.existing?.className ?? name };
  };
  const textOf = (pieces: MemberType): TypeText =>
    pieces.map((piece) => (typeof piece === "string" ? piece : referenceTo(piece.name)));
  return membersOf(plan, constraintsOf(plan, context.target), context).map(
    ({ name, type, initializer, decorators }) => ({
      entity: entity.existing!,
      member: {
        name,
        type: textOf(type),
        initializer: initializer && textOf(initializer),
        decorators: decorators.map((each) => ({
          module,
          name: each.name,
          args: each.args.map((arg) => expressionOf(arg, referenceTo)),
        })),
      },
    }),
  );
}
