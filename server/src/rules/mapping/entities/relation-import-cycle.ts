import { exportBeside } from "../../../orm/typeorm/spelling/decorators";
import { isAtLeast } from "../../../orm/versions";
import { offer, type Rule } from "../../rule";
import { earlyReads, wrapType } from "../../shared/early-reads";

const example = (imports: string, type: string): string =>
  `import { Entity, ManyToOne, PrimaryGeneratedColumn${imports} } from "typeorm";

@Entity()
export class Toy {
  @PrimaryGeneratedColumn() id!: number;

  @ManyToOne(() => Dog, { nullable: false })
  dog!: ${type};
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
}
`;

export const relationImportCycle: Rule = {
  id: "relation-import-cycle",
  summary: "A property's emitted type reads a class before it is defined.",
  orm: "typeorm",
  page: {
    explanation:
      "With `emitDecoratorMetadata`, a decorated property that is typed as a class reads that class while its file " +
      "loads. This throws a `ReferenceError` if the class is declared further down. In ES modules, and with SWC, " +
      "it also throws if the class comes through an import cycle and its file started loading first. That is an " +
      "error when each file reads the other's class, and a warning when one order of loading works.\n\n" +
      "Arrays, promises and, under `strictNullChecks`, unions with `null` read no class. Import cycles in plain " +
      "CommonJS do not throw. A cycle is seen only if relations and base classes make it up.\n\n" +
      "The fix wraps the type in `Relation<>`, which is emitted as `Object`.",
    wrong: example("", "Dog"),
    right: example(", type Relation", "Relation<Dog>"),
  },
  check: (entity, context) =>
    earlyReads(entity, context, ({ member, decorator }) => {
      if (!isAtLeast(context.unit.info, 0, 3)) return [];
      const changes = wrapType(member, exportBeside(decorator, "Relation"));
      return offer("Wrap the type in Relation<>", changes).map((fix) => ({ ...fix, safe: true }));
    }),
};
