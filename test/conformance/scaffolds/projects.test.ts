// How the scaffolds fit into projects of different shapes, and what they refuse.
import { describe, expect, test } from "vitest";
import { dataSource, entity, manifest, openScaffolds } from "./support";

const dog = entity("Dog", '  @Column({ type: "varchar", unique: true })\n  name!: string;\n');
const importsDog = 'import { Dog } from "./entities/dog";';
const kennel = (options = "entities: [Dog]", files = {}) =>
  openScaffolds({
    "src/entities/dog.ts": dog,
    "src/data-source.ts": dataSource(`type: "postgres", ${options}`, importsDog),
    ...files,
  });
const toy = { name: "DogToy", key: "increment" };
const toDog = { name: "dog", cardinality: "many-to-one", target: "Dog", inverse: "toys" };

describe("a new entity", () => {
  test("is listed by hand, and gives its target the other side", async () => {
    const { create, read } = await kennel();
    const { names, notes } = create({ ...toy, relations: [toDog] });
    expect([names, notes]).toEqual([["src/entities/dog-toy.ts"], []]);
    expect(read("src/data-source.ts")).toContain("entities: [Dog, DogToy]");
    expect(read("src/entities/dog.ts")).toContain(
      "@OneToMany(() => DogToy, (dogToy) => dogToy.dog)\n  toys!: DogToy[];",
    );
  });

  test("follows the project's formatting and module system", async () => {
    const { create, read } = await openScaffolds({
      "package.json": manifest({}, { type: "module" }),
      ".prettierrc": JSON.stringify({ singleQuote: true, semi: false, useTabs: true, endOfLine: "crlf" }),
      "src/entities/dog.entity.ts": dog,
    });
    create({ ...toy, table: "toys", relations: [toDog] });
    const text = read("src/entities/dog-toy.entity.ts");
    expect(text).toContain("import { Dog } from './dog.entity.js'\r\n\r\n@Entity('toys')\r\n");
    expect(text).toContain("\t@PrimaryGeneratedColumn()\r\n\tid!: number\r\n");
    expect(text).not.toMatch(/[;"]|[^\r]\n|^ /m);
  });

  test("can be the first, in a folder that the pattern finds", async () => {
    const { create, workspace } = await openScaffolds({
      "src/data-source.ts": dataSource('type: "mysql", entities: ["dist/model/*.entity.js"]'),
    });
    expect(create(toy)).toMatchObject({ names: ["src/model/dog-toy.entity.ts"], edits: [], notes: [] });
    expect(workspace.units()).toMatchObject([{ dialect: "mysql", entities: [{ name: "DogToy" }] }]);
  });

  test("can be the first file of all", async () => {
    const { create, workspace } = await openScaffolds({ "package.json": undefined });
    create(toy);
    expect(workspace.check().entities).toBe(1);
  });

  test("is exported from the index that the data source reads", async () => {
    const { create, read } = await kennel(undefined, {
      "src/entities/index.ts": 'export * from "./dog";\n',
      "src/data-source.ts": dataSource(
        'type: "postgres", entities: Object.values(all)',
        'import * as all from "./entities";',
      ),
    });
    expect(create(toy).notes).toEqual([]);
    expect(read("src/entities/index.ts")).toBe('export * from "./dog";\nexport * from "./dog-toy";\n');
  });

  test("joins the nearest feature of a Nest application", async () => {
    const nest = 'import { TypeOrmModule } from "@nestjs/typeorm";\n';
    const feature = (name) =>
      `${nest}import { ${name} } from "./model";\nexport const x = TypeOrmModule.forFeature([${name}]);`;
    const { create, read } = await openScaffolds({
      "src/app.ts": `${nest}export const x = TypeOrmModule.forRoot({ type: "postgres", autoLoadEntities: true });`,
      "src/cats/model.ts": entity("Cat"),
      "src/cats/module.ts": feature("Cat"),
      "src/dogs/model.ts": dog,
      "src/dogs/module.ts": feature("Dog"),
    });
    create({ ...toy, folder: "src/dogs" });
    expect(read("src/dogs/module.ts")).toContain("forFeature([Dog, DogToy])");
    expect(read("src/cats/module.ts")).toBe(feature("Cat"));
  });

  test("says so when no pattern finds it", async () => {
    const { create } = await kennel('entities: ["src/entities/*.ts"]');
    expect(create({ ...toy, folder: "src/other" }).notes).toEqual([expect.stringContaining("data-source.ts")]);
  });

  test("is refused with a reason", async () => {
    const { problemWith, create, read } = await kennel(undefined, { "src/entities/Taken.ts": "mine" });
    const property = (details) => ({ properties: [{ name: "a", type: "varchar", ...details }] });
    const cases: [object, string][] = [
      [{ name: "dog toy" }, "capital letter"],
      [{ name: "../Up" }, "capital letter"],
      [{ name: "Date" }, "own use"],
      [{ name: "Dog" }, "already an entity"],
      [{ name: "Taken" }, "Taken.ts already exists"],
      [{ table: "DOG" }, "Dog already has the table"],
      [{ table: "" }, "Give the table a name"],
      [{ table: "a.b" }, "a dot"],
      [{ table: "t".repeat(64) }, "63 bytes"],
      [property({ name: "id" }), "already has a member named id"],
      [property({ name: "constructor" }), "Every object"],
      [property({ name: "a: any; b" }), "only letters"],
      [property({ type: "datetime" }), "no type"],
      [property({ length: 0 }), "above zero"],
      [property({ type: "numeric", precision: 2, scale: 3 }), "after the point"],
      [property({ type: "enum", values: ["a", "A"] }), "only once"],
      [{ ...property({ name: "dog_id" }), relations: [toDog] }, "a column like dogId"],
      [{ relations: [{ ...toDog, inverse: "name" }] }, "Dog already has a member named name"],
      [{ relations: [toDog, { ...toDog, name: "spare" }] }, "Dog already has a member named toys"],
      [{ relations: [{ ...toDog, target: undefined }] }, "first row"],
      [{ kind: "embeddable", relations: [toDog] }, "one-way"],
    ];
    for (const [details, reason] of cases) expect(problemWith({ ...toy, ...details })).toContain(reason);
    expect(() => create({ name: "Keyless" })).toThrow("needs a key");
    expect(() => create({ ...toy, name: "Taken" })).toThrow("already exists");
    expect(read("src/entities/Taken.ts")).toBe("mine");
  });
});

describe("a repository and its test", () => {
  test.each([
    [{ jest: "30" }, "", 'import { afterAll, beforeAll, describe, expect, it } from "@jest/globals";'],
    [{ jest: "30", "@types/jest": "30" }, "", /^(?![^]*jest)[^]*beforeAll\(/],
    [{ mocha: "11" }, "", 'import { after, before, describe, it } from "mocha";'],
    [{ jest: "30", vitest: "4" }, "vitest run", 'from "vitest";'],
    [{ jest: "30" }, "tsx --test", 'from "node:test";'],
  ])("are for the runner of %j and %j", async (dependencies, script, expected) => {
    const { generate, read } = await kennel(undefined, {
      "package.json": manifest(dependencies, { scripts: { test: script } }),
    });
    expect(read(generate("Dog").names[1])).toMatch(expected);
  });

  test("go where, and are named as, the project's other tests", async () => {
    const { generate } = await kennel(undefined, { "tests/unit/a.spec.ts": "" });
    expect(generate("Dog").names).toEqual(["src/entities/dog-repository.ts", "tests/dog-repository.spec.ts"]);
    expect(() => generate("Dog")).toThrow("already exists");
  });

  test.each([
    ["src/entities/*.ts", ["src/repositories/dog-repository.ts", "src/repositories/dog-repository.test.ts"]],
    ["src/**/*.ts", ["src/entities/dog-repository.ts", "test/dog-repository.test.ts"]],
  ])("keep the test from the pattern %s", async (pattern, names) => {
    expect((await kennel(`entities: ["${pattern}"]`)).generate("Dog").names).toEqual(names);
  });

  test("are injectable in Nest, by the data source's name", async () => {
    const { generate, read } = await openScaffolds({
      "package.json": manifest({ "@nestjs/typeorm": "11" }),
      "src/dog.entity.ts": dog,
      "src/app.ts": `import { TypeOrmModule } from "@nestjs/typeorm";
import { SnakeNamingStrategy } from "typeorm-naming-strategies";
import { Dog } from "./dog.entity";
export const x = TypeOrmModule.forRoot({
  name: "pets", type: "mysql", entities: [Dog], synchronize: true, namingStrategy: new SnakeNamingStrategy() });`,
    });
    expect(generate("Dog").names).toEqual(["src/dog.repository.ts", "src/dog.repository.spec.ts"]);
    expect(read("src/dog.repository.ts")).toMatch(/@Injectable\(\)[^]*@InjectEntityManager\("pets"\)[^]*findByName\(/);
    expect(read("src/dog.repository.spec.ts")).toMatch(/url: address,\s+namingStrategy: new SnakeNamingStrategy\(\)/);
    expect(read("src/dog.repository.spec.ts")).not.toContain("synchronize");
  });

  test("import only what they use", async () => {
    const { generate, read } = await kennel();
    expect(read(generate("Dog").names[1])).not.toMatch(/\bDog\b/);
  });

  test("leave a value that cannot be made up to the user", async () => {
    const body = '  @Column("point")\n  at!: object;\n  @ManyToOne(() => Dog, { nullable: false })\n  mother!: Dog;\n';
    const { generate } = await kennel(undefined, { "src/entities/dog.ts": entity("Dog", body) });
    expect(generate("Dog").notes).toEqual(["The test needs a value from you for Dog.mother, Dog.at."]);
  });

  test("are refused where the database would not stay as it is", async () => {
    const starting = await kennel("entities: [Dog], synchronize: true", {
      "src/entities/dog.ts": entity("Dog", "", 'import "../boot";'),
      "src/boot.ts": 'import { app } from "./data-source";\nvoid (async () => app.initialize())();',
    });
    expect(() => starting.generate("Dog")).toThrow("loads boot.ts");
    const withoutRollback = await kennel(undefined, {
      "src/entities/dog.ts": dog.replace("@Entity()", '@Entity({ engine: "MyISAM" })'),
      "src/data-source.ts": dataSource('type: "mysql", entities: [Dog]', importsDog),
    });
    expect(() => withoutRollback.generate("Dog")).toThrow("cannot roll back");
  });
});
