import { describe, expect, test } from "vitest";
import { SnakeNamingStrategy } from "typeorm-naming-strategies";
import { findingsOf } from "../../support/project";
import { loadFailures, pendingStatements, realTypeorm, typeormVersions } from "../../support/real-typeorm";
import { anyDatabase, databaseKinds, isMissing } from "../../support/sql-databases";
import { SqliteDriver } from "../../support/sqlite";
import { dataSource, manifest, openScaffolds } from "./support";

/** Every type with every trait that it takes. */
function everyProperty({ types }) {
  const sizes = { length: { length: 40 }, precision: { precision: 10, scale: 2 }, values: { values: ["a", "b c"] } };
  return types.flatMap(({ label, takes, name }, index) => {
    const plain = Object.assign({ name: name ?? `plain${index}`, type: label }, ...takes.map((each) => sizes[each]));
    const other = { ...plain, name: `other${index}`, nullable: true, unique: takes.includes("unique") };
    return takes.includes("nullable") ? [plain, other] : [plain];
  });
}

function buildModel({ create, choices }) {
  const keyed = choices().keys.map(({ id }, index) => {
    create({ name: `Keyed${index}`, key: id });
    return `Keyed${index}`;
  });
  create({ kind: "embeddable", name: "Address", properties: [{ name: "zipCode", type: "varchar", length: 8 }] });
  create({
    kind: "base-class",
    name: "Tracked",
    key: "uuid",
    base: "BaseEntity",
    properties: [{ name: "trackedAt", type: "Creation time" }],
    relations: [{ name: "author", cardinality: "many-to-one", target: "Keyed0", nullable: true }],
  });
  create({ name: "DogOwner", table: "people", base: "Tracked", properties: everyProperty(choices()) });
  create({
    name: "Class",
    key: "increment",
    relations: [
      { name: "owner", cardinality: "many-to-one", target: "DogOwner", inverse: "classes" },
      { name: "spare", cardinality: "one-to-one", target: "DogOwner", inverse: "spareOf", nullable: true },
      { name: "badge", cardinality: "one-to-one", target: "Keyed1" },
      { name: "guests", cardinality: "many-to-many", target: "DogOwner", inverse: "visits" },
      { name: "items", cardinality: "one-to-many", target: "Keyed0", inverse: "holder" },
      { name: "parent", cardinality: "many-to-one", inverse: "children", nullable: true },
      { name: "peers", cardinality: "many-to-many", inverse: "peerOf" },
    ],
  });
  const links = keyed.map((target, index) => ({ name: `link${index}`, target, inverse: "everythings" }));
  create({ kind: "association", name: "Everything", links, properties: [{ name: "note", type: "text" }] });
  const pair = [
    { name: "from", target: "DogOwner", inverse: "sent" },
    { name: "to", target: "DogOwner", inverse: "received" },
  ];
  create({ kind: "association", name: "Friendship", links: pair });
  const nested = [
    { name: "friendship", target: "Friendship" },
    { name: "class", target: "Class" },
  ];
  create({ kind: "association", name: "Outing", links: nested });
  create({ kind: "association", name: "Booking", key: "increment", links: nested });
}

test("heirs load first although their base class leads back to them", async () => {
  const { create, dir } = await openScaffolds({});
  create({ name: "User", key: "increment" });
  const toUser = { cardinality: "many-to-one", target: "User" };
  create({ kind: "base-class", name: "Owned", key: "increment", relations: [{ ...toUser, name: "owner" }] });
  for (const name of ["Note", "Post"])
    create({ name, base: "Owned", relations: [{ ...toUser, name: "reader", inverse: `read${name}s` }] });
  const files = ["Note", "Post", "User"].map((name) => `src/entities/${name}.ts`);
  const { error, typeErrors, dataSource } = await realTypeorm(
    dir,
    "1.1.4",
    { synchronize: true },
    { typeCheck: true, files },
  );
  expect([error, ...typeErrors]).toEqual([undefined]);
  expect(await loadFailures(dataSource)).toEqual([]);
});

describe.each(databaseKinds)("new classes on %s", (dialect) => {
  test.skipIf(isMissing(dialect)).each(typeormVersions)(
    "compile, start, settle and pass our rules in %s",
    async (version) => {
      const { typeormOptions: options } = await anyDatabase(dialect);
      // The packaged strategy extends the newer TypeORM's.
      const isSnake = version === "1.1.4" && dialect !== "mariadb";
      const project = await openScaffolds({
        "package.json": manifest({ typeorm: version }),
        "src/data-source.ts": dataSource(
          `type: "${options.type}", database: "x", entities: []${isSnake ? ", namingStrategy: new SnakeNamingStrategy()" : ""}`,
          isSnake ? 'import { SnakeNamingStrategy } from "typeorm-naming-strategies";' : "",
        ),
      });
      buildModel(project);

      const { workspace, dir } = project;
      const [unit, ...others] = workspace.units();
      expect(others).toEqual([]);
      expect(findingsOf(workspace).flatMap(({ severity, message }) => (severity === "hint" ? [] : message))).toEqual(
        [],
      );
      expect(workspace.check().unknowns).toEqual([]);

      const files = unit.entities.map(({ at }) => at.file.slice(dir.length + 1));
      const started = await realTypeorm(
        dir,
        version,
        {
          ...options,
          synchronize: true,
          ...(dialect === "sqlite" && { driver: SqliteDriver }),
          ...(isSnake && { namingStrategy: new SnakeNamingStrategy() }),
        },
        { typeCheck: true, files, entities: unit.entities.map(({ name }) => name) },
      );
      expect([started.error, ...started.typeErrors]).toEqual([undefined]);
      expect(await pendingStatements(started.dataSource)).toEqual([]);
      expect(await loadFailures(started.dataSource)).toEqual([]);
      // A link shares its columns with the key, rather than getting others.
      const { columns, foreignKeys } = started.dataSource.getMetadata("Outing");
      expect(columns.map(({ isPrimary }) => isPrimary)).toEqual([true, true, true]);
      expect(foreignKeys).toHaveLength(2);
    },
  );
});
