import type { Orm } from "../orm";
import { createDiscovery, mayDeclareDataSources } from "./discovery";
import { corePackage, decoratorsPackage, driverPackages, isApiPackage, packageWord } from "./packages";
import { decoratorNames } from "./read/decorators";
import { createEntities } from "./read/entities";
import { madeConstant } from "./read/factories";
import { schemaWords } from "./read/schemas";
import { mayDecorateClass } from "../foreign-packages";
import { createUnit } from "./unit";
import { mikroOrmUsage } from "./usage";

export const mikroOrm: Orm = {
  id: "mikro-orm",
  label: "MikroORM",
  packageName: corePackage,
  companions: [decoratorsPackage, ...driverPackages],
  ownPackage: (name) => (isApiPackage(name) ? name : undefined),
  sign: packageWord,
  decoratorNames,
  mayDeclareEntities: (text) =>
    (text.includes(packageWord) && text.includes("Entity")) ||
    schemaWords.some((word) => text.includes(word)) ||
    mayDecorateClass(text) ||
    madeConstant.test(text),
  mayDeclareDataSources,
  usage: mikroOrmUsage,
  createReader(graph, source) {
    const entities = createEntities(graph, source);
    const { entity, entitiesIn, reachedFrom } = entities;
    return {
      entity,
      entitiesIn,
      reachedFrom,
      ...createDiscovery(graph, source, entity),
      createUnit: (inputs) => createUnit(graph, entities, inputs),
    };
  },
};
