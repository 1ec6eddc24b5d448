import type { Entity } from "../../../model/entity";
import type { ExternalRef } from "../../../model/facts";
import { allEntities } from "../../entities";
import type { ClassContext } from "../../scaffolds/classes";
import { isAtLeast } from "../../versions";
import { decoratorsPackage } from "../packages";
import type { SchemaContext, UnitContext } from "../schema/context";
import { exportFor } from "../spelling/imports";
import { namedTarget, type NamedTarget } from "../spelling/relations";
import { classesOf } from "./classes";

export interface ScaffoldContext extends SchemaContext, ClassContext {
  /** Whether new entities are written with `defineEntity`, rather than as decorated classes. */
  definesEntities: boolean;
  /** The file whose imports show which of MikroORM's packages the project takes things from. */
  model: string;
}

export function scaffoldContext(context: UnitContext): ScaffoldContext {
  const { unit, source, info, isV7 } = context;
  const entities = allEntities(unit);
  const decorated = entities.find(({ decorator }) => !decorator.standsFor);
  const lacksDecorators = isV7 && !source.packages.versionOf(decoratorsPackage, info.root);
  return {
    classes: classesOf(source),
    definesEntities: !decorated && isAtLeast(info, 6, 5) && (entities.length > 0 || lacksDecorators),
    model: (decorated ?? entities[0])?.ref.file ?? `${info.root}/src/entity.ts`,
    ...context,
  };
}

export function fromOrm(context: ScaffoldContext, name: string): ExternalRef {
  return exportFor(context, context.model, name);
}

export function importable(entity: Entity, context: ScaffoldContext): NamedTarget {
  const target = namedTarget(context, entity);
  if (!target) throw new Error(`${entity.name} is made in a function, so that another file cannot name it.`);
  return target;
}
