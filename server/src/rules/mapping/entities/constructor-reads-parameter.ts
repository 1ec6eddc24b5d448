import type { ClassFact } from "../../../model/facts";
import type { UnitModel } from "../../../orm/unit-model";
import type { Rule } from "../../rule";
import { maySkipConstructors } from "./data-sources";

const example = (parameter: string, body: string): string =>
  `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;

  constructor(${parameter}: { name: string }) {
    ${body}
  }
}
`;

export const constructorReadsParameter: Rule = {
  id: "constructor-reads-parameter",
  summary: "An entity's constructor fails without arguments.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM calls each entity's constructor with no arguments when the data source starts, and for every row " +
      "that it loads. One that destructures a parameter, or reads a member of it, then throws a `TypeError`. An " +
      "inherited constructor counts.\n\n" +
      "Merely storing a parameter is fine, and so are a default value, `?.`, a guard, and a data source with " +
      "`entitySkipConstructor`.",
    wrong: example("fields", "this.name = fields.name;"),
    right: example("fields?", "if (fields) this.name = fields.name;"),
  },
  check(entity, { unit }) {
    if (entity.kind === "view" || entity.decorator.condition) return [];
    const fact = constructingClass(unit.classFact(entity.ref), entity.ancestors.length, unit);
    const read = fact?.broken ? undefined : fact?.construction.parameterRead;
    if (!fact || !read) return [];
    if (maySkipConstructors(unit)) return [];
    const act = read.parameter === undefined ? "destructures a parameter" : `reads from \`${read.parameter}\``;
    const message = `The constructor of \`${fact.name}\` ${act}, but TypeORM calls it with no arguments. The data source throws when it starts.`;
    return [{ severity: "error", message, at: read.at, fixes: [] }];
  },
};

/** The nearest class with a constructor of its own. What that one hands to `super` is not followed. */
function constructingClass(fact: ClassFact | undefined, basesLeft: number, unit: UnitModel): ClassFact | undefined {
  if (!fact || fact.construction.declared) return fact;
  const { base } = fact;
  const next = base?.kind === "class" ? unit.classFact(base.ref) : base?.kind === "mixin" ? base.fact : undefined;
  return basesLeft > 0 && !fact.broken ? constructingClass(next, basesLeft - 1, unit) : undefined;
}
