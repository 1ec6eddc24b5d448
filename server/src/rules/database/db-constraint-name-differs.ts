import type { Rule } from "../rule";
import { constraintFinding, constraintsToReport, isOnlyUndeclaredOrRenamed } from "./constraint-findings";

export const dbConstraintNameDiffers: Rule = {
  id: "db-constraint-name-differs",
  summary: "The database has a key, index or check under another name, or one that no entity declares.",
  page: {
    explanation: `A hint: the database has a key, index or check under another name, or one that no entity declares. Queries work, but
the ORM's sync drops, renames or rebuilds most of these. A constraint that the database leaves unnamed has no name to
differ, and a foreign key to a table that no entity maps is not reported. Neither is what MikroORM does not read: the name
of a primary key, and on SQLite the name of a foreign key or an undeclared \`UNIQUE\` clause.

Fix: write the database's name, or declare the constraint.`,
    wrong: `import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Index() @Column() name!: string;
}`,
    right: `import { Column, Entity, Index, PrimaryGeneratedColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Index("dog_name") @Column() name!: string;
}`,
    given: {
      sql: `CREATE TABLE dog (id integer PRIMARY KEY AUTOINCREMENT NOT NULL, name varchar NOT NULL);
CREATE INDEX dog_name ON dog (name);`,
    },
  },
  check: (entity, context) =>
    constraintsToReport(entity, context)
      .filter(isOnlyUndeclaredOrRenamed)
      .map((difference) => constraintFinding(difference, context)),
};
