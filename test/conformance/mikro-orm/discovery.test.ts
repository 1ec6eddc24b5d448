import { describe, expect, test } from "vitest";
import { analyse } from "../../support/implied";
import { findingsOf, openWorkspace } from "../../support/project";
import { mikroOrmProject, realMikroOrm } from "../../support/real-mikro-orm";

const entity = (name, body = "") => `@Entity() export class ${name} { @PrimaryKey() id!: number; ${body} }\n`;
const entities = {
  "src/entities/dog.ts": entity("Dog", "@Property() callName!: string;"),
  "src/entities/toy.ts": `import { Dog } from "./dog";\n${entity("Toy", "@ManyToOne(() => Dog) dog!: Dog;")}`,
  "src/log.ts": entity("Log"),
};
const imports = `import { Dog } from "./entities/dog"; import { Toy } from "./entities/toy"; import { Log } from "./log";\n`;
const nest = `import { MikroOrmModule } from "@mikro-orm/nestjs"; ${imports}`;
const all = "entities: [Dog, Toy, Log]";

/** One line a unit: its ORM, name, dialect, entities and URL. */
function unitsIn(dir) {
  const { units, project } = analyse(dir);
  expect([...project.problems(), ...units.problems()]).toEqual([]);
  return units.all().map(({ settings: { info }, members, connection }) => {
    const names = members.map(({ name }) => name).sort();
    return [info.orm, info.name, info.dialect, names.join(), connection?.url.replace(dir, "")]
      .filter(Boolean)
      .join(" ");
  });
}

const cases = {
  "defineConfig, whose package tells the database": [
    {
      "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/postgresql"; ${imports}
        export default defineConfig({ ${all}, dbName: "kennel" });`,
    },
    "fixture postgres Dog,Log,Toy postgres://postgres@127.0.0.1:5432/kennel",
  ],
  "a plain object with a driver and folders, in the build output and in the sources": [
    {
      "mikro-orm.config.ts": `import { SqliteDriver } from "@mikro-orm/sqlite";
        const config = { driver: SqliteDriver, dbName: "app.db", entities: ["./dist/entities"], entitiesTs: ["./src/entities"] };
        export default config;`,
    },
    "fixture sqlite Dog,Toy sqlite:/app.db",
    "fixture-unlisted Log",
  ],
  "the targets that a listed entity brings along": [
    {
      "src/main.ts": `import { MikroORM } from "@mikro-orm/sqlite"; ${imports} MikroORM.init({ dbName: ":memory:", entities: [Toy, Log] });`,
    },
    "fixture sqlite Dog,Log,Toy",
  ],
  "one unit for a configuration and the code that starts it": [
    {
      "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/mysql"; ${imports}
        export default defineConfig({ ${all}, clientUrl: process.env.URL, dbName: "other" });`,
      "src/main.ts": `import config from "./mikro-orm.config"; export const start = () => MikroORM.init(config);`,
      "src/cli.ts": `export const start = () => MikroORM.init();`,
      "src/main.test.ts": `import config from "./mikro-orm.config"; MikroORM.init({ ...config, dbName: "test" });`,
      ".env": "URL=mysql://app:p%40ss@127.0.0.1:3307/kennel",
    },
    "fixture mysql Dog,Log,Toy mysql://app:p%40ss@127.0.0.1:3307/other",
  ],
  "MikroORM's own variables": [
    {
      "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/mariadb"; ${imports} export default () => defineConfig({ ${all} });`,
      ".env": "MIKRO_ORM_DB_NAME=kennel\nMIKRO_ORM_PORT=3310",
    },
    "fixture mariadb Dog,Log,Toy mariadb://root@127.0.0.1:3310/kennel",
  ],
  "a list of contexts": [
    {
      "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/sqlite"; ${imports} export default [
        defineConfig({ contextName: "pets", entities: [Dog, Toy], dbName: "pets.db" }),
        defineConfig({ contextName: "logs", entities: [Log], dbName: "logs.db" })];`,
    },
    "pets sqlite Dog,Toy sqlite:/pets.db",
    "logs sqlite Log sqlite:/logs.db",
  ],
  "Nest's module, with the entities of forFeature": [
    {
      "src/app.module.ts": `${nest} import { SqliteDriver } from "@mikro-orm/sqlite"; import { ConfigService } from "@nestjs/config";
        MikroOrmModule.forRootAsync({ inject: [ConfigService],
          useFactory: (config: ConfigService) => ({ driver: SqliteDriver, dbName: config.get("FILE"), autoLoadEntities: true }) });`,
      "src/pets.module.ts": `${nest} MikroOrmModule.forFeature([Toy]); MikroOrmModule.forFeature({ entities: [Log] }, "other");`,
      ".env": "FILE=nest.db",
    },
    "fixture sqlite Dog,Toy sqlite:/nest.db",
    "fixture-unlisted Log",
  ],
  "no unit for MongoDB": [
    {
      "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/mongodb"; ${imports} export default defineConfig({ ${all}, dbName: "kennel" });`,
    },
  ],
  "a unit of the config file, for the one ORM that has entities in it": [
    { "entity-lens.json": `{ "units": [{ "name": "main", "dialect": "postgres" }] }` },
    "main postgres Dog,Log,Toy",
  ],
};

test.for(Object.entries(cases))("finds %s", ([, [files, ...expected]]) => {
  expect(unitsIn(mikroOrmProject(7, { ...entities, ...files }))).toEqual(expected.map((line) => `mikro-orm ${line}`));
});

test("a listed class stands for the schema that describes it", () => {
  const dir = mikroOrmProject(7, {
    "src/dog.ts": `export class Dog { id!: number; }
      export const DogSchema = new EntitySchema({ class: Dog, properties: { id: { type: "number", primary: true } } });`,
    "src/mikro-orm.config.ts": `import { defineConfig } from "@mikro-orm/sqlite"; import { Dog, DogSchema } from "./dog";
      export default defineConfig({ entities: [Dog, DogSchema] });`,
  });
  expect(unitsIn(dir)).toEqual(["mikro-orm fixture sqlite DogSchema"]);
});

test("names follow the configuration's strategy, and entity-lens.json beats it", () => {
  const config = `import { defineConfig, EntityCaseNamingStrategy } from "@mikro-orm/sqlite"; ${imports}
    export default defineConfig({ entities: [Dog], namingStrategy: EntityCaseNamingStrategy });`;
  const columns = (more) =>
    analyse(mikroOrmProject(6, { ...entities, "src/mikro-orm.config.ts": config, ...more }))
      .tables()[0]
      .columns.map(({ name }) => name);
  expect(columns({})).toEqual(["id", "callName"]);
  expect(columns({ "entity-lens.json": `{ "units": [{ "namingStrategy": "snake" }] }` })).toEqual(["id", "call_name"]);
});

describe("a project that uses both ORMs", () => {
  const both = {
    ...entities,
    "package.json": JSON.stringify({
      name: "fixture",
      dependencies: { typeorm: "1.1.4", "@mikro-orm/sqlite": "6.6.16" },
    }),
    "src/cat.ts": `import { Entity, Column } from "typeorm"; @Entity() export class Cat { @Column() name!: string; }`,
  };

  test("has a unit for each, checked by its own rules", async () => {
    const dir = mikroOrmProject(6, both);
    expect(unitsIn(dir)).toEqual(["typeorm fixture Cat", "mikro-orm fixture-mikro-orm Dog,Log,Toy"]);
    const workspace = await openWorkspace(dir);
    expect(findingsOf(workspace).map(({ rule, text }) => `${rule} ${text}`)).toEqual(["missing-primary-key Cat"]);
    expect(
      analyse(dir)
        .units.all()
        .map(({ settings }) => settings.info.ormVersion[0]),
    ).toEqual([1, 6]);
  });

  test("gives a unit of the config file to the ORM that it names", () => {
    const config = `{ "units": [{ "name": "pets", "orm": "mikro-orm", "dialect": "mysql" }] }`;
    expect(unitsIn(mikroOrmProject(6, { ...both, "entity-lens.json": config }))).toEqual([
      "typeorm fixture Cat",
      "mikro-orm pets mysql Dog,Log,Toy",
    ]);
  });
});

describe("classes that a function makes", () => {
  const factory = `export function createFolder({ Scope }: { Scope?: any } = {}) {
    @Entity({ abstract: true }) class FolderBase { @PrimaryKey() id!: number; @ManyToOne("Folder", { nullable: true }) parent?: object; }
    if (Scope) {
      @Entity({ tableName: "folders" }) class Folder extends FolderBase { @Embedded(() => Scope) scope!: object; }
      return Folder;
    }
    @Entity({ tableName: "folders" }) class Folder extends FolderBase {}
    return Folder;
  }`;
  const columnsIn = (dir) =>
    analyse(dir)
      .tables()
      .map(({ name, columns }) => [name, columns.map((column) => column.name)]);

  test("are read with the arguments of the constant that holds them", async () => {
    const dir = mikroOrmProject(6, {
      "src/factory.ts": factory,
      "src/scope.ts": `@Embeddable() export class Scope { @Property() domain!: string; }`,
      "src/folder.ts": `import { createFolder } from "./factory"; import { Scope } from "./scope";\nexport const Folder = createFolder({ Scope });`,
    });
    const { value } = await realMikroOrm(dir, 6, {}, ({ orm }) => {
      const { tableName, props } = orm.getMetadata().get("Folder");
      return [tableName, props.filter(({ kind }) => kind !== "embedded").flatMap(({ fieldNames }) => fieldNames)];
    });
    expect(value).toEqual(["folders", ["id", "parent_id", "scope_domain"]]);
    expect(columnsIn(dir)).toEqual([value]);
  });

  test("are read once, with unknown arguments, where no constant holds them", async () => {
    const dir = mikroOrmProject(6, { "src/factory.ts": factory });
    expect(columnsIn(dir)).toEqual([["folders", ["id", "parent_id"]]]);
    const workspace = await openWorkspace(dir);
    expect(workspace.check().unknowns.map(({ reason }) => reason)).toEqual(["`Scope` is only known at run time"]);
    expect(findingsOf(workspace)).toEqual([]);
  });
});
