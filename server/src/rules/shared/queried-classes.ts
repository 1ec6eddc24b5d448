/** Whether the classes that queries name are entities, in any ORM. */
import type { CodeNode } from "../../model/code";
import type { Entity } from "../../model/entity";
import { refKey, sameRef, type DeclarationRef } from "../../model/facts";
import { isTestFile } from "../../model/paths";
import { ifKnown } from "../../model/unknown";
import type { Changes } from "../../orm/spelling";
import type { UnitModel } from "../../orm/unit-model";
import type { UsageContext } from "../../orm/usage";
import { allEntities, basesOf } from "../../orm/entities";
import { offer, type RuleFinding } from "../rule";

/** Each class is marked once. `holder` is what the ORM calls the owner of its list of entities. */
export function checkQueriedClasses(context: UsageContext, nodes: CodeNode[], holder: string): RuleFinding[] {
  const firstUses = new Map<string, [DeclarationRef, CodeNode]>();
  for (const node of nodes) {
    const ref = context.declarationOf(node);
    if (ref && !firstUses.has(refKey(ref))) firstUses.set(refKey(ref), [ref, node]);
  }
  return [...firstUses.values()].flatMap(([ref, node]) => check(context, ref, node, holder));
}

function check(context: UsageContext, ref: DeclarationRef, { at }: CodeNode, holder: string): RuleFinding[] {
  const { units, code } = context;
  // The entities that no data source lists make a unit of their own.
  const sources = units.filter((unit) => unit.registration() !== undefined);
  const unit = sources[0] ?? units[0]!;
  const [target, ...others] = (sources.length > 0 ? sources : units).map((each) =>
    ifKnown(each.targetOf({ target: { value: ref, at } })),
  );
  if (!target || others.some((other) => other?.kind !== target.kind)) return [];
  const base = { severity: "error", at } as const;
  if (target.kind === "plain-class") {
    const { fact } = target;
    // An `EntitySchema` can bind a class in ways that are not followed.
    if (unit.entityNamedBy({ value: fact.name, at }) && unit.environment.mentions("EntitySchema")) return [];
    const bases = fact.abstract ? undefined : basesOf(fact, unit);
    const [model] = allEntities(unit);
    return [
      {
        ...base,
        message: `\`${fact.name}\` is not an entity, so a query for it throws.`,
        related: [{ at: fact.nameAt, message: `\`${fact.name}\` has no entity decorator.` }],
        fixes: offer(`Make ${fact.name} an entity`, bases && model && unit.spelling.makeEntity(fact, bases, model)),
      },
    ];
  }
  if (target.kind !== "unlisted" || mayUseAnother(context, ref, code.file.slice(unit.info.root.length))) return [];
  const { name, nameAt } = target.entity;
  return [
    {
      ...base,
      message: `The ${holder}'s \`entities\` leaves out \`${name}\`, so a query for it throws.`,
      related: [{ at: nameAt, message: `\`${name}\` is declared here.` }],
      fixes: offer(
        `Add ${name} to the ${holder}'s entities`,
        sources.length === 1 ? list(unit, target.entity) : undefined,
      ),
    },
  ];
}

/** A test brings its own data source, and a library is given its application's. */
function mayUseAnother(context: UsageContext, ref: DeclarationRef, file: string): boolean {
  const { root } = context.units[0]!.info;
  const isListedElsewhere = context.mapped(ref)?.units.some((unit) => unit.registration() !== undefined);
  return isTestFile(file) || !context.code.file.startsWith(root) || isListedElsewhere === true;
}

function list(unit: UnitModel, entity: Entity): Changes {
  const last = allEntities(unit).findLast(({ ref }) => !sameRef(ref, entity.ref));
  return last && unit.register(entity, last);
}
