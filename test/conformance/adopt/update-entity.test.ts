import { describe, expect, test } from "vitest";
import { id, withImports } from "../../support/entities";
import { installedKinds } from "../../support/sql-databases";
import { bench, expectSettled } from "./bench";

/** Tables as people write them, with names that TypeORM would not have chosen. */
const handWritten = {
  sqlite: `
    CREATE TABLE "owner" ("id" integer PRIMARY KEY AUTOINCREMENT NOT NULL);
    CREATE TABLE "dog" ("id" integer PRIMARY KEY AUTOINCREMENT NOT NULL, "pet_name" varchar(40) NOT NULL DEFAULT ('Rex'),
      "weight" real, "good" boolean NOT NULL DEFAULT (1), "born" datetime NOT NULL DEFAULT (datetime('now')),
      "photo" blob, "owner_id" integer NOT NULL, "mother_id" integer,
      CONSTRAINT "one_name" UNIQUE ("pet_name", "owner_id"), CONSTRAINT "heavy" CHECK (weight > 0),
      CONSTRAINT "dog_owner" FOREIGN KEY ("owner_id") REFERENCES "owner" ("id") ON DELETE CASCADE ON UPDATE NO ACTION,
      CONSTRAINT "dog_mother" FOREIGN KEY ("mother_id") REFERENCES "dog" ("id") ON DELETE SET NULL ON UPDATE NO ACTION);
    CREATE INDEX by_lower ON dog (lower(pet_name));
    CREATE INDEX by_weight ON dog (weight) WHERE weight > 1;
    INSERT INTO owner VALUES (1); INSERT INTO dog (weight, photo, owner_id) VALUES (2.5, x'00', 1);`,
  postgres: `
    CREATE TYPE mood AS ENUM ('calm', 'wild');
    CREATE TABLE owner (id serial PRIMARY KEY);
    CREATE TABLE dog (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, pet_name varchar(40) NOT NULL DEFAULT 'Rex',
      weight numeric(5,2) DEFAULT 2.5 CHECK (weight > 0), good boolean NOT NULL DEFAULT true,
      born timestamptz NOT NULL DEFAULT now(), day date DEFAULT '2020-01-02', chip uuid DEFAULT gen_random_uuid() UNIQUE,
      mood mood NOT NULL DEFAULT 'calm', tags text[] NOT NULL DEFAULT '{}', scores numeric[] DEFAULT '{1.5}',
      papers jsonb DEFAULT '{}', photo bytea DEFAULT 'x', owner_id int NOT NULL REFERENCES owner ON DELETE CASCADE,
      mother_id bigint REFERENCES dog ON DELETE SET NULL DEFERRABLE, walker_id smallint REFERENCES owner,
      CONSTRAINT one_name UNIQUE (pet_name, owner_id));
    COMMENT ON TABLE dog IS 'Dogs'; COMMENT ON COLUMN dog.good IS 'It''s "always" true';
    CREATE INDEX by_lower ON dog (lower(pet_name));
    CREATE INDEX by_weight ON dog (weight) WHERE weight > 1;
    INSERT INTO owner VALUES (1); INSERT INTO dog (owner_id) VALUES (1);`,
  mariadb: `
    CREATE TABLE owner (id int AUTO_INCREMENT PRIMARY KEY);
    CREATE TABLE dog (id bigint unsigned AUTO_INCREMENT PRIMARY KEY, pet_name varchar(40) NOT NULL DEFAULT 'Rex',
      weight decimal(5,2) DEFAULT 2.5, good boolean NOT NULL DEFAULT true COMMENT 'Always',
      born timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP, day date DEFAULT '2020-01-02',
      mood enum('calm', 'wild') NOT NULL DEFAULT 'calm', tags set('a', 'b') DEFAULT 'a', photo blob,
      chip char(8) CHARACTER SET ascii UNIQUE, owner_id int NOT NULL, mother_id bigint unsigned,
      UNIQUE KEY one_name (pet_name, owner_id), KEY by_start (pet_name(3)),
      CONSTRAINT dog_owner FOREIGN KEY (owner_id) REFERENCES owner (id) ON DELETE CASCADE,
      CONSTRAINT dog_mother FOREIGN KEY (mother_id) REFERENCES dog (id) ON DELETE SET NULL) COMMENT 'Dogs';
    INSERT INTO owner VALUES (1); INSERT INTO dog (photo, owner_id) VALUES ('x', 1);`,
};

function holds(type, value) {
  if (value === null) return /null|unknown/.test(type);
  if (Array.isArray(value)) return type.includes("[]") && value.every((item) => holds(type.replace("[]", ""), item));
  if (value instanceof Uint8Array) return /Buffer|Uint8Array/.test(type);
  if (value instanceof Date) return type.startsWith("Date");
  return type === "unknown" || type.startsWith(typeof value) || type.includes(JSON.stringify(value));
}

describe.each(installedKinds)("on %s", (kind) => {
  test("an entity follows a hand-written table, with types that its values have", async () => {
    const project = await bench(kind, {
      create: handWritten[kind],
      code: `
@Entity()
export class Owner {
  ${id}
}

@Entity()
export class Dog {
  ${id}

  /** What it answers to. */
  @Column({ nullable: true /* for now */ })
  petName!: string; // never empty

  bark() {
    return "Woof";
  }
}
`,
    });
    const { done, left } = project.update();
    expect(left, project.text()).toEqual([]);
    expect(done).toContain("Map Dog.petName to the column pet_name");
    expect(done).toContain("Add the relation Dog.owner");
    for (const kept of ["/** What it answers to. */", "/* for now */", "string; // never empty", `return "Woof"`])
      expect(project.text()).toContain(kept);
    expect(project.text()).toMatch(/@Index\("by_(lower|start)", \{ synchronize: false \}\)/);
    expect(project.messages()).toEqual([]);

    const { pending, dataSource } = await project.judge();
    expect(pending, project.text()).toEqual([]);
    const [dog] = await dataSource.getRepository("Dog").find();
    const types = Object.fromEntries(
      [
        ...project
          .text()
          .split("class Dog")[1]
          .matchAll(/(\w+)!: (.*?);/g),
      ].map(([, name, type]) => [name, type]),
    );
    const loaded = Object.entries(dog).filter(([, value]) => value !== undefined);
    expect(loaded.length).toBeGreaterThan(5);
    expect(loaded.filter(([name, value]) => !holds(types[name], value))).toEqual([]);
    await dataSource.destroy();
    await project.judge("0.3.31");
  }, 60_000);
});

describe("whatever the database", () => {
  test("a property without a column stays with its index, and is listed", async () => {
    const project = await bench("sqlite", {
      from: `@Entity() export class Dog { ${id} @Column({ default: 1 }) age!: number; }`,
      code: `@Entity() @Index(["age", "colour"]) export class Dog {
        ${id}
        @Column() age!: number;
        /** Of its coat. */
        @Column() colour!: string;
      }`,
    });
    const { done, left } = project.update();
    expect(done).toEqual(["Change Dog.age to default 1"]);
    expect(left).toEqual([expect.stringContaining("no column `colour`")]);
    expect(project.text()).toContain(`@Index(["age", "colour"])`);

    project.fix("Remove the property Dog.colour");
    expect(project.text()).not.toMatch(/Index|coat/);
    await expectSettled(project);
  });

  test("quotes, tabs, line ends and comments among the options stay", async () => {
    const project = await bench("sqlite", {
      from: `@Entity() export class Dog { ${id} @Column({ length: 9, default: "a" }) name!: string; @Column("text") bio!: string }`,
      code: `@Entity() export class Dog { ${id} }`,
    });
    const file = (...lines) => lines.join("\r\n");
    const head = [
      "import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm'",
      "@Entity()",
      "export class Dog {",
    ];
    const key = ["\t@PrimaryGeneratedColumn()", "\tid!: number", "", "\t@Column({", "\t\ttype: 'varchar',"];
    project.write(
      file(
        ...head,
        ...key,
        "\t\t// Short",
        "\t\tlength: 5, // bytes",
        "\t\tnullable: true,",
        "\t})",
        "\tname?: string | null",
        "}",
      ),
    );
    project.update();
    expect(project.text()).toBe(
      file(
        ...head,
        ...key,
        ...["\t\t// Short", "\t\tlength: 9, // bytes", "\t\tdefault: 'a',", "\t})", "\tname?: string", ""],
        ...["\t@Column({ type: 'text' })", "\tbio!: string", "}"],
      ),
    );
  });

  test("a base class or embeddable changes only as all of its tables ask", async () => {
    const model = (name, zip) => `
      abstract class Named { ${id} @Column({ length: ${name} }) name!: string; @Column({ length: 5 }) tag!: string; }
      class Address { @Column({ length: ${zip} }) zip!: string; }
      @Entity() export class Dog extends Named { @Column(() => Address) home!: Address; @Column(() => Address) work!: Address; }
      @Entity() export class Cat extends Named {}`;
    const project = await bench("sqlite", {
      code: model(10, 4),
      create: `
        CREATE TABLE cat (id integer PRIMARY KEY AUTOINCREMENT, name varchar(20) NOT NULL, tag varchar(5) NOT NULL);
        CREATE TABLE dog (id integer PRIMARY KEY AUTOINCREMENT, name varchar(20) NOT NULL, tag varchar(6) NOT NULL,
          homeZip varchar(4) NOT NULL, workZip varchar(8) NOT NULL);`,
    });
    expect(project.titles()).toEqual(["Change Named.name to varchar(20)"]);
    expect(project.update().left).toEqual([expect.stringContaining("tag"), expect.stringContaining("zip")]);
    expect(project.text()).toBe(withImports(model(20, 4)));
  });

  test("an enum gains the values that all of its columns have gained", async () => {
    const model = (members) => `enum Size { Small = "small"${members} }
      @Entity() export class Dog { ${id} @Column({ type: "simple-enum", enum: Size }) size!: Size; }
      @Entity() export class Cat { ${id} @Column({ type: "simple-enum", enum: Size }) size!: Size; }`;
    const grown = model(`, ExtraLarge = "extra-large"`);
    const project = await bench("sqlite", { code: model(""), from: grown });
    expect(project.update()).toEqual({ done: ["Add extra-large to the enum Size"], left: [] });
    expect(project.text()).toBe(withImports(grown));
    await expectSettled(project);
  });

  test("a wrapper is left alone, and the other changes are made", async () => {
    const project = await bench("sqlite", {
      from: `@Entity() export class Dog { ${id} @Column({ length: 9 }) a!: string; @Column({ length: 9 }) b!: string; }`,
      code: `const short = () => Column({ length: 5 });
        @Entity() export class Dog { ${id} @short() a!: string; @Column({ length: 5 }) b!: string; }`,
    });
    expect(project.update()).toEqual({
      done: ["Change Dog.b to varchar(9)"],
      left: [expect.stringContaining("Dog.a")],
    });
  });

  test("a required key that would close a cycle is said by its column", async () => {
    const project = await bench("sqlite", {
      from: `@Entity() export class Dog { ${id} @Column() motherId!: number; @ManyToOne(() => Dog) mother!: Dog; }`,
      code: `@Entity() export class Dog { ${id} }`,
    });
    project.fix("Add the relation Dog.mother");
    expect(project.text()).toContain("motherId!: number;");
    await expectSettled(project);
  });

  test("a child entity updates only its own columns, and a view its query", async () => {
    const model = (length, query) => `
      @Entity() @TableInheritance({ column: { type: "varchar", name: "kind" } })
      export class Pet { ${id} @Column({ length: ${length} }) name!: string; }
      @ChildEntity() export class Dog extends Pet { @Column({ length: ${length} }) breed!: string; }
      @ViewEntity({ expression: "${query}" }) export class Named { @ViewColumn() name!: string; }`;
    const later = model(9, "SELECT name FROM pet WHERE id > 1");
    const project = await bench("sqlite", { code: model(5, "SELECT name FROM pet"), from: later });
    expect(project.plan("Dog").done).toEqual(["Change Dog.breed to varchar(9)"]);
    project.update();
    expect(project.text()).toBe(withImports(later));
    await expectSettled(project);
  });

  test("a type that TypeORM lacks gets no property", async () => {
    const project = await bench("sqlite", {
      code: `@Entity() export class Dog { ${id} }`,
      sql: "ALTER TABLE dog ADD seen TIMESTAMP",
    });
    expect(project.update()).toEqual({ done: [], left: [expect.stringContaining("`seen`")] });
  });

  test("an unknown entity is refused", async () => {
    const project = await bench("sqlite", { code: `@Entity() export class Dog { ${id} }` });
    expect(() => project.plan("Cat")).toThrow("There is no entity named Cat");
  });
});
