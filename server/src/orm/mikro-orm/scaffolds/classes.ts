/** What a new entity can extend or embed: only what is written in its own form. */
import type { BaseClass, PropertyType } from "../../../model/scaffold";
import type { Source } from "../../../source/source";
import { baseClasses, choiceOf, mappedClasses, ormBase, type ClassContext } from "../../scaffolds/classes";
import { baseEntityMembers, packageWord } from "../packages";
import { findDecorator, optionsOn, ownDecorators } from "../read/decorators";
import { readMapping } from "../read/members";
import { schemaWords } from "../read/schemas";
import type { ScaffoldContext } from "./context";

const baseEntity: BaseClass = {
  id: ormBase,
  label: "BaseEntity",
  description: "MikroORM's helper methods",
  hasKey: false,
};

export function classesOf(source: Source): ClassContext["classes"] {
  return {
    ormName: packageWord,
    baseMembers: baseEntityMembers,
    propertiesOf: (lineage) => readMapping(source, lineage).properties,
  };
}

export function reusable(context: ScaffoldContext): { bases: BaseClass[]; embeddables: PropertyType[] } {
  const { source, definesEntities } = context;
  const found = definesEntities
    ? mappedClasses(context, schemaWords, source.constantsIn)
    : mappedClasses(context, ["@Property", "@PrimaryKey", "@Enum", "@ManyToOne"], source.classesIn);
  const classes = found.filter(
    ({ fact }) => ownDecorators(fact).some(({ standsFor }) => standsFor) === definesEntities,
  );

  const bases = classes
    .filter(({ fact }) => !findDecorator(fact, "Embeddable"))
    // An entity decorator on what is no entity says `abstract`.
    .map((each) => ({
      ...each,
      fact: { ...each.fact, abstract: each.fact.abstract || !!findDecorator(each.fact, "Entity") },
    }));
  return {
    bases: [...baseClasses(bases, context), ...(definesEntities ? [] : [baseEntity])],
    embeddables: classes
      .filter(({ fact }) => !fact.abstract && optionsOn(fact, "Embeddable")?.entries.has("abstract") === false)
      .map((each) => ({ ...choiceOf(each), group: "embeddable", takes: [] })),
  };
}
