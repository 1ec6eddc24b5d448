import { mayDecorateClass } from "../foreign-packages";
import type { Orm } from "../orm";
import { createDiscovery, mayDeclareDataSources } from "./discovery/data-sources";
import { decoratorNames, packageName } from "./read/decorators";
import { createEntities, schemaWord } from "./read/entities";
import { createUnit } from "./unit";
import { typeormUsage } from "./usage";

export const typeorm: Orm = {
  id: "typeorm",
  label: "TypeORM",
  packageName,
  companions: [],
  ownPackage: (name) => (/^(@(?!nestjs\/)[^/]+\/)?typeorm$/.test(name) ? packageName : undefined),
  decoratorNames,
  mayDeclareEntities: (text) => mayDecorateClass(text) || text.includes(schemaWord),
  mayDeclareDataSources,
  usage: typeormUsage,
  createReader(graph, source) {
    const { entity, entitiesIn } = createEntities(graph, source);
    return {
      entity,
      entitiesIn,
      ...createDiscovery(graph, source),
      createUnit: (inputs) => createUnit(graph, source, entity, inputs),
    };
  },
};
