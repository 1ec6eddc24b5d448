import { columnNamesOf } from "../../../orm/mikro-orm/usage/finds/lookup";
import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { Key } from "../../../orm/mikro-orm/usage/finds/names";
import type { UsageContext } from "../../../orm/usage";
import { nearest } from "../../nearest";
import { didYouMean, type RuleFinding, type UsageRule } from "../../rule";
import { builderExamples } from "./examples";
import { changeTo, isUnknownProperty, unknownProperty } from "./unknown-names";

export const qbUnknownProperty: UsageRule = {
  id: "qb-unknown-property",
  orm: "mikro-orm",
  summary: "A query string names a property that the alias's entity does not have.",
  page: {
    explanation: `A name in a builder's selection, condition, order or grouping is neither a property nor a column. MikroORM
throws, or passes it on to the database, which refuses the query. A column that no entity maps is legal once the
connected database shows it.

Fix: change to the nearest name.`,
    ...builderExamples('where({ "dog.calName": "Rex" })', 'where({ "dog.callName": "Rex" })'),
  },
  check: (context) =>
    namesInQueries(context)
      .keys.filter((key) => key.home.builder && key.role !== "join" && isUnknownProperty(context, key))
      .map((key) =>
        key.role === "sql" ? unknownColumn(context, key) : unknownProperty(context, key, "The query fails."),
      ),
};

function unknownColumn(context: UsageContext, key: Key): RuleFinding {
  const { name, scope, at } = key;
  const names = nearest(name, columnNamesOf(scope.mapped), (each) => each);
  return {
    severity: "error",
    message: `The table of \`${scope.mapped.entity.name}\` has no column \`${name}\`. The query fails.${didYouMean(names[0])}`,
    at,
    fixes: changeTo(context, key, names),
  };
}
