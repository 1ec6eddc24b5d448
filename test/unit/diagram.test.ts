import { describe, expect, test } from "vitest";
import { largeModel, shelter, shelterDrift, shelterSchema } from "../support/diagrams";
import { openWorkspace, tempProject } from "../support/project";
import { freshDatabase, serverKinds, serverMissing } from "../support/servers";
import { runSql } from "../support/sqlite";

async function open(files, sql?, options?) {
  const dir = tempProject(files);
  if (sql) runSql(`${dir}/shelter.sqlite`, sql);
  const workspace = await openWorkspace(dir, options);
  const unit = { unit: workspace.units()[0]?.id };
  const database = { connection: workspace.connections()[0]?.id };
  const draw = async (of, more = {}) => (await workspace.diagrams.draw({ of, canvas: "", ...more }))!;
  const write = (of, format, more = {}) => workspace.diagrams.write({ of, canvas: "", ...more }, format);
  return { dir, workspace, unit, database, draw, write };
}

const namesIn = ({ boxes }) => boxes.map(({ name }) => name).sort();
const notesIn = ({ boxes }) =>
  Object.fromEntries(boxes.filter(({ notes }) => notes.length > 0).map(({ name, notes }) => [name, notes.toSorted()]));
const holds = (area, { x, y, width, height }) =>
  x >= area.x && y >= area.y && x + width <= area.x + area.width && y + height <= area.y + area.height;

function expectApart({ boxes, width, height }) {
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  expect(boxes.filter((box) => !holds({ x: 0, y: 0, width, height }, box))).toEqual([]);
}

describe("a unit", () => {
  test("has its keys, cardinalities and inheritance, and no drift while the database agrees", async () => {
    const { unit, draw, write } = await open(shelter, shelterSchema);
    expect(await write(unit, "mermaid")).toMatchInlineSnapshot(`
      "erDiagram
        "Pet" {
          integer id PK
          varchar(64) name
          varchar kind
          integer owner_id FK "nullable"
        }
        "Cat" {
          boolean indoor "nullable"
        }
        "Dog" {
          varchar breed "nullable"
        }
        "dog_walkers" {
          integer dog_id PK, FK
          integer walker_id PK, FK
        }
        "Chip" {
          varchar(15) code PK
          integer pet_id FK, UK
        }
        "Contact (view)" {
          unknown email
        }
        "Invoice" {
          integer id PK
          integer owner_id FK
        }
        "Owner" {
          integer id PK
          varchar(254) email UK
          varchar(32) phone "nullable"
        }
        "Walker" {
          integer id PK
          varchar(128) name
        }
        "Owner" |o--o{ "Pet" : "owner"
        "Pet" ||..o| "Cat" : "extends"
        "Pet" ||..o| "Dog" : "extends"
        "Dog" ||--o{ "dog_walkers" : "dog_id"
        "Walker" ||--o{ "dog_walkers" : "walker_id"
        "Pet" ||--o| "Chip" : "pet"
        "Owner" }o..o{ "Contact (view)" : "reads"
        "Owner" ||..o{ "Invoice" : "owner"
      "
    `);
    expect(await write(unit, "dbml")).toMatchInlineSnapshot(`
      "Table "pets" {
        "id" integer [pk, not null]
        "name" varchar(64) [not null]
        "kind" varchar [not null]
        "owner_id" integer
        "indoor" boolean
        "breed" varchar
        Note: 'entity Pet; child entity Cat; child entity Dog'
      }

      Table "dog_walkers" {
        "dog_id" integer [not null]
        "walker_id" integer [not null]
        indexes {
          ("dog_id", "walker_id") [pk]
        }
        Note: 'link table'
      }

      Table "chips" {
        "code" varchar(15) [pk, not null]
        "pet_id" integer [unique, not null]
        Note: 'entity Chip'
      }

      Table "contacts" {
        "email" unknown
        Note: 'view entity Contact'
      }

      Table "invoices" {
        "id" integer [pk, not null]
        "owner_id" integer [not null]
        Note: 'entity Invoice'
      }

      Table "owners" {
        "id" integer [pk, not null]
        "email" varchar(254) [unique, not null]
        "phone" varchar(32)
        Note: 'entity Owner'
      }

      Table "walkers" {
        "id" integer [pk, not null]
        "name" varchar(128) [not null]
        Note: 'entity Walker'
      }

      Ref: "pets"."owner_id" > "owners"."id"
      Ref: "dog_walkers"."dog_id" > "pets"."id" [delete: cascade]
      Ref: "dog_walkers"."walker_id" > "walkers"."id" [delete: cascade]
      Ref: "chips"."pet_id" - "pets"."id" [delete: cascade]
      Ref: "invoices"."owner_id" > "owners"."id"
      "
    `);
    const picture = await draw(unit);
    expect(picture.links.map(({ text }) => text)).toMatchInlineSnapshot(`
      [
        "Pet.owner: many to zero or one Owner",
        "Cat extends Pet",
        "Dog extends Pet",
        "dog_walkers.dog_id: many to one Dog, on delete cascade",
        "dog_walkers.walker_id: many to one Walker, on delete cascade",
        "Chip.pet: one to one Pet, on delete cascade",
        "Contact reads Owner",
        "Invoice.owner: many to one Owner, no foreign key",
      ]
    `);
    expect(notesIn(picture)).toEqual({});
    expectApart(picture);
  });

  test("marks drift from the side of the code, and the database's diagram from its own", async () => {
    const { unit, database, draw, write } = await open(shelter, shelterSchema + shelterDrift);
    const picture = await draw(unit);
    expect(notesIn(picture)).toMatchInlineSnapshot(`
      {
        "Invoice": [
          "The database has no such table.",
        ],
        "Owner": [
          "The column joined is only in the database.",
          "The column phone is only in the code.",
        ],
        "Walker": [
          "The column name differs in its type and nullability: varchar(128) in the code, integer in the database.",
        ],
      }
    `);
    expect(picture.legend.map(({ text }) => text)).toEqual(
      expect.arrayContaining(["code and database differ", "only in the code", "only in the database"]),
    );
    const { Owner, Walker } = notesIn(picture);
    expect(notesIn(await draw(database))).toEqual({ owners: Owner, walkers: Walker, legacy: ["No entity maps it."] });
    const dbml = await write(database, "dbml");
    expect(dbml).toContain(`"joined" date [note: 'only in the database']`);
    expect(dbml).not.toContain("phone");
  });

  test("marks a foreign key that the database lacks on its line", async () => {
    const { unit, draw } = await open(shelter, shelterSchema.replace(/, CONSTRAINT .* REFERENCES owners \(id\)/, ""));
    expect((await draw(unit)).links.map(({ text }) => text)).toContain(
      "Pet.owner: many to zero or one Owner, only in the code",
    );
  });

  test("follows an unsaved edit, and moves nothing for one that keeps the structure", async () => {
    const { dir, workspace, unit, draw } = await open(shelter);
    const places = ({ boxes }) => boxes.map(({ x, y }) => [x, y]);
    const before = await draw(unit);
    const file = "src/people.entity.ts";
    workspace.setDocument(`${dir}/${file}`, shelter[file].replace("phone!", "fax!"));
    const after = await draw(unit);
    expect(after.boxes.find(({ name }) => name === "Owner")!.columns.at(-1)!.name).toBe("fax");
    expect(places(after)).toEqual(places(before));
  });

  test("drops a layout that was superseded or cancelled, and draws again afterwards", async () => {
    const { workspace, unit, draw } = await open(shelter);
    const [first, second] = await Promise.all([draw(unit), draw(unit, { detail: "names" })]);
    expect([first, second.detail]).toEqual([undefined, "names"]);
    const controller = new AbortController();
    const cancelled = workspace.diagrams.draw({ of: unit, canvas: "" }, controller.signal);
    controller.abort();
    expect(await cancelled).toBeUndefined();
    expect((await draw(unit)).detail).toBe("all");
  });

  test("lets the code's names stand in for unknown ones, and claims nothing that is unknown", async () => {
    const { unit, write } = await open({
      "source.ts": `import { DataSource } from "typeorm";
import { naming } from "elsewhere";
export const main = new DataSource({ type: "postgres", namingStrategy: naming(), entities: ["model.ts"] });`,
      "model.ts": `import { Entity, JoinTable, ManyToMany, ManyToOne, PrimaryColumn, Tree, TreeParent } from "typeorm";
import { Key } from "elsewhere";
@Entity() export class Tag { @Key() id!: number; }
@Entity() @Tree("closure-table") export class Post {
  @PrimaryColumn() id!: number;
  @TreeParent() parent!: Post;
  @ManyToOne(() => Tag, { nullable: false }) topic!: Tag;
  @ManyToMany(() => Post) @JoinTable() related!: Post[];
}`,
    });
    const mermaid = await write(unit, "mermaid");
    expect(mermaid).toContain('integer id PK "name unknown"');
    expect(mermaid).toContain('"Tag (partly unknown)" ||--o{ "Post');
    expect(mermaid).toContain('||--o{ "Post.closure (name unknown');
    const dbml = await write(unit, "dbml");
    expect(dbml).toContain('Ref: "Post"."parent" > "Post"."id"');
    expect(dbml).toContain('Ref: "Post.related"."related_inverse" > "Post"."id"');
    expect(dbml).toContain('// "Post" refers to "Tag" through columns that are unknown.');
  });

  test("without entities is an empty picture", async () => {
    const { unit, draw } = await open({ "src/data-source.ts": shelter["src/data-source.ts"] });
    expect(await draw(unit)).toMatchObject({ boxes: [], links: [], total: 0 });
  });
});

describe("a database", () => {
  test("has its tables and keys, and leads to the entities that map them", async () => {
    const { database, draw } = await open(shelter, shelterSchema);
    const { boxes, links } = await draw(database);
    expect(boxes.map(({ name, caption }) => `${name}: ${caption}`).sort()).toMatchInlineSnapshot(`
      [
        "chips: Chip",
        "contacts: view · Contact",
        "dog_walkers: link table",
        "invoices: Invoice",
        "owners: Owner",
        "pets: Pet",
        "walkers: Walker",
      ]
    `);
    expect(links.map(({ text }) => text).sort()).toMatchInlineSnapshot(`
      [
        "chips.pet_id: one to one pets, on delete cascade",
        "contacts reads owners",
        "dog_walkers.dog_id: many to one pets, on delete cascade",
        "dog_walkers.walker_id: many to one walkers, on delete cascade",
        "pets.owner_id: many to zero or one owners",
      ]
    `);
    const chips = boxes.find(({ name }) => name === "chips")!;
    expect([chips.code!.name, chips.columns.map(({ property }) => property)]).toEqual(["Chip", ["code", "pet"]]);
  });

  for (const kind of serverKinds) {
    test.skipIf(serverMissing(kind))(`on ${kind} has composite keys, and keys to their own table`, async () => {
      const server = await freshDatabase(kind);
      await server.run(`CREATE TABLE runs (yard int, place int, PRIMARY KEY (yard, place));
        CREATE TABLE stays (id int PRIMARY KEY, yard int NOT NULL, place int NOT NULL, earlier int UNIQUE,
          FOREIGN KEY (yard, place) REFERENCES runs (yard, place), FOREIGN KEY (earlier) REFERENCES stays (id));
        CREATE VIEW guests AS SELECT id FROM stays`);
      const { database, draw, write } = await open({}, undefined, { overrides: { url: server.url } });
      const dbml = await write(database, "dbml");
      expect(dbml).toContain('Ref: "stays".("yard", "place") > "runs".("yard", "place")');
      expect(dbml).toContain('Ref: "stays"."earlier" - "stays"."id"');
      expect((await draw(database)).links.map(({ text }) => text)).toContain("guests reads stays");
    });
  }
});

describe("a neighbourhood", () => {
  test("reaches as far as its depth, and a link table is no step", async () => {
    const { dir, unit, database, draw } = await open(shelter, shelterSchema);
    const entity = { file: `${dir}/src/people.entity.ts`, name: "Walker" };
    expect(namesIn(await draw(unit, { around: { entity } }))).toEqual(["Dog", "Walker", "dog_walkers"]);
    const wider = await draw(unit, { around: { entity }, depth: 2 });
    expect([namesIn(wider), wider.total]).toEqual([["Dog", "Pet", "Walker", "dog_walkers"], 9]);
    expect(namesIn(await draw(database, { around: { table: { name: "chips" } } }))).toEqual(["chips", "pets"]);
    await expect(draw(unit, { around: { box: "gone" } })).rejects.toThrow("is no longer in");
    await expect(draw(unit, { around: { name: "Onwer" } })).rejects.toThrow('Did you mean "Owner"?');
  });
});

test("200 entities are cut into groups that fit a screen, with the lines to a hub folded", async () => {
  const { unit, draw } = await open({ "model.ts": largeModel(17) });
  const picture = await draw(unit);
  expect([picture.boxes.length, picture.detail]).toEqual([205, "names"]);
  expectApart(picture);
  expect(Math.max(picture.width / 1400, picture.height / 800)).toBeLessThan(3.5);

  const nameOf = new Map(picture.boxes.map(({ id, name }) => [id, name]));
  const folded = picture.links.filter((link) => link.folded).map(({ to }) => nameOf.get(to));
  expect(folded).toEqual(Array(204).fill("Tenant"));
  const frames = picture.frames.map(([, , frame]) => frame![1]);
  const frameOf = new Map(picture.boxes.map((box) => [box.id, frames.findIndex((frame) => holds(frame, box))]));
  expect([...frameOf.values()]).not.toContain(-1);
  const crossing = picture.links.filter((link) => !link.folded && frameOf.get(link.from) !== frameOf.get(link.to));
  expect(crossing.length).toBeLessThan(25);

  const near = await draw(unit, { around: { name: "Area3Part11" }, depth: 2 });
  expect(namesIn(near)).toEqual(["Area3Part0", "Area3Part10", "Area3Part11", "Area3Part3", "Tenant"]);
  const toTenant = near.links.filter((link) => nameOf.get(link.to) === "Tenant" && !link.folded);
  expect(toTenant.map(({ from }) => nameOf.get(from))).toEqual(["Area3Part11"]);
});
