import type { Rule } from "../rule";
import { columnFindings } from "./column-findings";

export const dbColumnChangeRecreates: Rule = {
  id: "db-column-change-recreates",
  summary: "A column differs in a way for which the ORM would drop it and add it again.",
  page: {
    explanation: `A column differs in a way for which the ORM's sync, or a migration that it generates, drops the column and adds it
again. Its data is lost. TypeORM does that even when a \`varchar\` is only widened, and 0.3.31 and 1.1.4 agree on when:

| Database | Dropped and added again for a change of |
| --- | --- |
| PostgreSQL | Type, length or \`array\`, or to a computed column |
| MySQL, MariaDB | Type, length or auto-increment, or to or from a virtual column. On MariaDB, any change to \`json\` |
| SQLite | Never: TypeORM rebuilds the table and copies its rows |

MikroORM alters columns in place, except when \`generated\` is all that differs: a computed column, or on PostgreSQL an
identity against a \`serial\`.

It is a warning, or an error where the difference also makes a save fail.

Fix: adopt the database's definition. \`entity-lens diff\` goes the other way, and alters the column in place.`,
    wrong: `import { Column, Entity, PrimaryColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryColumn({ primaryKeyConstraintName: "dog_pkey" }) id!: number;
  @Column({ length: 40 }) name!: string;
}`,
    right: `import { Column, Entity, PrimaryColumn } from "typeorm";

@Entity()
export class Dog {
  @PrimaryColumn({ primaryKeyConstraintName: "dog_pkey" }) id!: number;
  @Column({ length: 80 }) name!: string;
}`,
    given: { dialect: "postgres", sql: "CREATE TABLE dog (id int PRIMARY KEY, name varchar(80) NOT NULL);" },
  },
  check: (entity, context) => columnFindings(entity, context, { recreating: true }),
};
