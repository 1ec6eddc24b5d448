import { ifKnown } from "../../../model/unknown";
import type { Scaffolder } from "../../scaffolder";
import { baseClasses, embeddables, mappedClasses } from "./classes";
import type { ScaffoldContext } from "./context";
import { keyStrategies } from "./keys";
import { newClass } from "./new-class";
import { objectionTo } from "./objections";
import { columnTypes } from "./property-types";
import { repository } from "./repository";
import { repositoryTest } from "./repository-test";

export function createScaffolder(context: () => ScaffoldContext): Scaffolder {
  return {
    choices() {
      const classes = mappedClasses(context());
      return {
        keys: keyStrategies(context()).map(({ choice }) => choice),
        types: [...columnTypes(context()).map(({ choice }) => choice), ...embeddables(classes, context())],
        bases: baseClasses(classes, context()),
      };
    },
    defaultTable: (className) => ifKnown(context().naming("tableName", className, undefined)),
    objectionTo: (wanted) => objectionTo(wanted, context()),
    newClass: (wanted, destination) => newClass(wanted, destination, context()),
    repository: (request) => repository(request, context()),
    repositoryTest: (request) => repositoryTest(request, context()),
  };
}
