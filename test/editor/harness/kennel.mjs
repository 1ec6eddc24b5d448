import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { runSql } from "../../support/sqlite";

export const schema = `
CREATE TABLE DOGS (DOG_ID INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, DOG_NAME VARCHAR(64) NOT NULL);
CREATE TABLE toys (
  TOY_ID INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL,
  TOY_NAME VARCHAR(128) NOT NULL,
  DOG_ID INTEGER NOT NULL,
  CONSTRAINT toys_dog FOREIGN KEY (DOG_ID) REFERENCES DOGS (DOG_ID) ON DELETE CASCADE
);
CREATE INDEX toys_by_name ON toys (TOY_NAME);
CREATE VIEW dog_names AS SELECT DOG_NAME FROM DOGS;`;

/** A project that agrees with `schema`. Nothing is installed in it. */
export const kennel = {
  "package.json": JSON.stringify({ name: "kennel", dependencies: { typeorm: "1.1.4" } }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      target: "ES2021",
      // Spares TypeScript's server the browser's types, which are most of what it would load.
      lib: ["ES2021"],
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  }),
  "src/data-source.ts": `import { DataSource } from "typeorm";

export const kennel = new DataSource({
  type: "better-sqlite3",
  database: "kennel.sqlite",
  entities: ["src/entities/*.ts"],
});
`,
  "src/entities/dog.ts": `import { Column, Entity, OneToMany, PrimaryGeneratedColumn } from "typeorm";
import { Toy } from "./toy";

@Entity("DOGS")
export class Dog {
  @PrimaryGeneratedColumn({ name: "DOG_ID" })
  id!: number;

  @Column({ name: "DOG_NAME", length: 64 })
  name!: string;

  @OneToMany(() => Toy, (toy) => toy.dog)
  toys!: Toy[];
}
`,
  "src/entities/toy.ts": `import { Column, Entity, Index, JoinColumn, ManyToOne, PrimaryGeneratedColumn } from "typeorm";
import { Dog } from "./dog";

@Entity("toys")
export class Toy {
  @PrimaryGeneratedColumn({ name: "TOY_ID" })
  id!: number;

  @Index("toys_by_name")
  @Column({ name: "TOY_NAME", length: 128 })
  name!: string;

  @ManyToOne(() => Dog, (dog) => dog.toys, { nullable: false, onDelete: "CASCADE" })
  @JoinColumn({ name: "DOG_ID", foreignKeyConstraintName: "toys_dog" })
  dog!: Dog;
}
`,
};

export function writeFiles(dir, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), text);
  }
}

export function tempFolder(files) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "entity-lens-")));
  writeFiles(dir, files);
  return dir;
}

export function createKennel() {
  const dir = tempFolder(kennel);
  runSql(join(dir, "kennel.sqlite"), schema);
  return dir;
}
