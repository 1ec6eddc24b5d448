import { ifKnown } from "../../../model/unknown";
import type { Scaffolder } from "../../scaffolder";
import { baseClasses, mappedClasses } from "../../scaffolds/classes";
import { nestPackage } from "../discovery/nest";
import { activeRecord, classesOf, embeddables } from "./classes";
import type { ScaffoldContext } from "./context";
import { keyStrategies } from "./keys";
import { newClass } from "./new-class";
import { objectionTo } from "./objections";
import { columnTypes } from "./property-types";
import { repository } from "./repository";
import { repositoryTest } from "./repository-test";

export function createScaffolder(given: () => Omit<ScaffoldContext, "classes">): Scaffolder {
  const context = (): ScaffoldContext => ({ classes: classesOf(given().source), ...given() });
  return {
    nestPackage,
    choices() {
      const classes = mappedClasses(context(), ["Column"], context().source.classesIn);
      return {
        keys: keyStrategies(context()),
        types: [...columnTypes(context()).map(({ choice }) => choice), ...embeddables(classes, context())],
        bases: [...baseClasses(classes, context()), activeRecord],
      };
    },
    defaultTable: (className) => ifKnown(context().naming("tableName", className, undefined)),
    objectionTo: (wanted) => objectionTo(wanted, context()),
    newClass: (wanted, destination) => newClass(wanted, destination, context()),
    repository: (request) => repository(request, context()),
    repositoryTest: (request) => repositoryTest(request, context()),
  };
}
