import type { ExternalRef } from "../../../model/facts";
import { allEntities } from "../../entities";
import type { ClassContext } from "../../scaffolds/classes";
import type { UnitModel } from "../../unit-model";
import { isAtLeast } from "../../versions";
import { decoratorsPackage } from "../packages";
import type { SchemaContext } from "../schema/context";
import { exportFor } from "../spelling/imports";
import { classesOf } from "./classes";

export interface ScaffoldContext extends SchemaContext, ClassContext {
  /** Whether new entities are written with `defineEntity`, rather than as decorated classes. */
  definesEntities: boolean;
  /** The file whose imports show which of MikroORM's packages the project takes things from. */
  model: string;
}

export function scaffoldContext(context: SchemaContext & { unit: UnitModel }): ScaffoldContext {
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
