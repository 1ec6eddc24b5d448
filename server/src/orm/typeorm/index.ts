import { refKey, type DeclarationRef } from "../../model/facts";
import type { Orm } from "../orm";
import { dataSourcesIn } from "./discovery/data-sources";
import { printEntities } from "./print";
import { decoratorNames, packageName } from "./read/decorators";
import { readEntity } from "./read/entity";
import { createUnit } from "./unit";

const decoratorStart = /(^|[;{}]|export|default)\s*@[\w$(]/m;

export const typeorm: Orm = {
  id: "typeorm",
  packageName,
  isFork: (name) => /^@(?!nestjs\/)[^/]+\/typeorm$/.test(name),
  decoratorNames,
  mayDeclareEntities: (text) => text.includes("class") && decoratorStart.test(text),
  mayDeclareDataSources: (text) => /\bDataSource\s*(\(|as\b)/.test(text),
  createReader(graph, source) {
    const entity = graph.derived((ref: DeclarationRef) => readEntity(source, ref), { key: refKey });
    return {
      entity,
      entitiesIn: (file) => source.classesIn(file).filter(entity),
      dataSourcesIn: (file, place) => dataSourcesIn(source, file, place),
      createUnit: (inputs) => createUnit(graph, source, entity, inputs),
    };
  },
  printEntities,
};
