import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import type { UsageRule } from "../../rule";
import { using } from "./examples";
import { isUnknownProperty, unknownProperty } from "./unknown-names";

const example = (relation: string): string => using("", `return em.findAll(Dog, { populate: ["${relation}"] });`);

export const findUnknownProperty: UsageRule = {
  id: "find-unknown-property",
  orm: "mikro-orm",
  summary: "Find options, conditions or an update name a property that the entity does not map.",
  page: {
    explanation: `MikroORM throws on an unknown name in a condition, in \`populate\`, \`fields\` or \`orderBy\`, and in the values of
\`nativeUpdate\`. In \`exclude\` it is ignored, which is a warning. The compiler misses these behind a cast, in
variables, and for members that are not mapped.

A condition may name a column, a child entity's property, or anything within a JSON column that is no embeddable.

The fixes change it to a similar name.`,
    wrong: example("onwer"),
    right: example("owner"),
  },
  check: (context) =>
    namesInQueries(context)
      .keys.filter((key) => key.home.find && isUnknownProperty(context, key))
      .map((key) =>
        key.role === "exclude"
          ? { ...unknownProperty(context, key, "Nothing is left out."), severity: "warning" }
          : unknownProperty(context, key, "The query throws."),
      ),
};
