import { ifKnown } from "../../../model/unknown";
import type { Scaffolder } from "../../scaffolder";
import type { UnitContext } from "../schema/context";
import { reusable } from "./classes";
import { scaffoldContext, type ScaffoldContext } from "./context";
import { keyStrategies } from "./keys";
import { newClass } from "./new-class";
import { objectionTo } from "./objections";
import { columnTypes } from "./property-types";
import { nestPackage, repository } from "./repository";
import { repositoryTest } from "./repository-test";

export function createScaffolder(given: () => UnitContext): Scaffolder {
  const context = (): ScaffoldContext => scaffoldContext(given());
  return {
    nestPackage,
    choices() {
      const now = context();
      const { bases, embeddables } = reusable(now);
      return { keys: keyStrategies(now), types: [...columnTypes(now), ...embeddables], bases };
    },
    defaultTable: (className) => ifKnown(given().naming("classToTableName", className)),
    objectionTo: (wanted) => objectionTo(wanted, context()),
    newClass: (wanted, destination) => newClass(wanted, destination, context()),
    repository: (request) => repository(request, context()),
    repositoryTest: (request) => repositoryTest(request, context()),
  };
}
