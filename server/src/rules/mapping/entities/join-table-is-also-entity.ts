import { setOptions } from "../../../orm/typeorm/spelling/decorators";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { columnsBeyond, entitiesMapping } from "../../shared/table-claims";

const example = (options: string): string =>
  `import { Column, Entity, JoinTable, ManyToMany, PrimaryColumn, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Trick {
  @PrimaryGeneratedColumn() id!: number;
}

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;

  @ManyToMany(() => Trick)
  @JoinTable({ ${options} })
  tricks!: Trick[];
}

@Entity()
export class Lesson {
  @PrimaryColumn() dogId!: number;
  @PrimaryColumn() trickId!: number;
  @Column({ default: 0 }) score!: number;
}
`;

export const joinTableIsAlsoEntity: Rule = {
  id: "join-table-is-also-entity",
  summary: "A many-to-many's link table is also an entity's table.",
  orm: "typeorm",
  page: {
    explanation:
      "A `@JoinTable` defines a table with nothing but the two keys. When an entity maps the same table, every " +
      "schema sync and generated migration applies both definitions, and drops what only one of them has: the " +
      "entity's other columns with their data, and the link table's indexes and foreign keys.\n\n" +
      "Either side may opt out with `synchronize: false`, which is what the fix writes on the `@JoinTable`. " +
      "The alternative is to drop the many-to-many and give the entity two many-to-ones.",
    wrong: example('name: "lesson"'),
    right: example('name: "lesson", synchronize: false'),
  },
  check: (entity, context) =>
    context.unit.tablesOf(entity).flatMap((table): RuleFinding[] => {
      const relation = table.origin?.property;
      if (relation?.kind !== "relation" || !relation.linkTable) return [];
      const [other] = entitiesMapping(table, context);
      if (!other) return [];
      const [lost] = columnsBeyond(other.table, table);
      const outcome =
        lost === undefined
          ? "Each schema sync applies both definitions, and undoes where they differ."
          : `Each schema sync drops its column \`${lost}\`, with the data.`;
      const isCovered = columnsBeyond(table, other.table).length === 0;
      const leave = isCovered ? setOptions(relation.linkTable, { synchronize: false }) : undefined;
      return [
        {
          severity: lost === undefined ? "hint" : "warning",
          message: `The link table of ${label(relation)} is also the table of \`${other.entity.name}\`. ${outcome}`,
          at: table.origin!.at,
          related: [{ at: other.table.origin!.at, message: `\`${other.entity.name}\` defines it here.` }],
          fixes: offer(`Leave the table's definition to ${other.entity.name}`, leave),
        },
      ];
    }),
};
