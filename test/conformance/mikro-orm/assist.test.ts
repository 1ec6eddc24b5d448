import { describe, expect, test } from "vitest";
import { openWorkspace } from "../../support/project";
import { mikroOrmProject, mikroOrmVersions, realMikroOrm } from "../../support/real-mikro-orm";
import { runSql } from "../../support/sqlite";
import { openEditing } from "../assist/support";
import { leftovers } from "./leftovers";

const model = `
@Embeddable()
export class Address {
  @Property() zipCode!: string;
}

@Entity()
@Index({ properties: ["fullName", "home.zipCode"] })
export class Owner {
  @PrimaryKey() id!: number;
  @Property() fullName!: string;
  @Property({ nullable: true }) phoneNumber?: string;
  @Embedded(() => Address) home!: Address;
  @OneToMany(() => Dog, "keeper", { orderBy: { callName: "asc" } }) dogs = new Collection<Dog>(this);
}

@Entity()
export class Toy {
  @PrimaryKey() id!: number;
}

@Entity()
export class Dog {
  @PrimaryKey() id!: number;
  @Property({ type: "string", length: 40 }) callName!: string;
  @ManyToOne(() => Owner, { nullable: true }) keeper?: Owner;
  @ManyToOne(() => Toy, { createForeignKeyConstraint: false, fieldName: "last_toy_id" }) lastToy!: Toy;
  @ManyToOne(() => Toy, { persist: false, fieldName: "last_toy_id" }) wishedToy?: Toy;
  @ManyToMany(() => Toy) toys = new Collection<Toy>(this);
  @ManyToMany({ entity: () => Owner, pivotEntity: () => Walk }) walkers = new Collection<Owner>(this);
}

@Entity()
export class Walk {
  @ManyToOne(() => Dog, { primary: true }) dog!: Dog;
  @ManyToOne(() => Owner, { primary: true }) walker!: Owner;
}

@Entity({ expression: "select count(*) as total from dog" })
export class Census {
  @Property() total!: number;
}

export const Vet = defineEntity({
  name: "Vet",
  properties: (p) => ({ id: p.integer().primary(), licenceCode: p.string() }),
  uniques: [{ properties: ["licenceCode"] }],
});
`;

async function openModel(version) {
  const dir = mikroOrmProject(version, { "model.ts": model });
  const url = `sqlite:${dir}/app.db`;
  expect(await realMikroOrm(dir, version, { url }, ({ createSchema }) => createSchema())).toEqual({ typeErrors: [] });
  async function expectSameSchema() {
    const verdict = await realMikroOrm(dir, version, { url, typeCheck: true }, leftovers);
    expect(verdict).toEqual({ value: [], typeErrors: [] });
  }
  return { url, expectSameSchema, ...(await openEditing(dir, { "model.ts": model })) };
}

describe("in a connected project", () => {
  test("hover, lenses and hints say what each mapping comes to", async () => {
    const { dir, url, mark } = await openModel(7);
    const { information } = await openWorkspace(dir, { overrides: { url } });
    const hover = (marked) => information.hover(`${dir}/model.ts`, mark(marked).start)?.markdown;
    expect(hover("call|Name!")).toMatch(/`call_name` in `dog`[^]*`text`, not null/);
    expect(hover("do|gs =")).toMatch(/`Dog.keeper` owns the foreign key[^]*`keeper_id`/);
    expect(hover("to|ys =")).toContain("**Link table** `dog_toys`");
    expect(hover("walk|ers =")).toContain("**Link table** `walk`, mapped by `Walk`");
    expect(hover("class Cen|sus")).toContain("Virtual entity");
    expect(hover("licence|Code:")).toMatch(/`licence_code` in `vet`[^]*unique/);
    expect(information.lenses(`${dir}/model.ts`).map(({ title }) => title)).toEqual([
      ...["owner", "toy", "dog", "walk"].map((name) => `Table ${name} · in sync with app.db`),
      "Virtual entity",
      "Table vet · in sync with app.db",
    ]);
    expect(information.nameHints(`${dir}/model.ts`).map(({ label }) => label)).toEqual(
      expect.arrayContaining([
        "column: home_zip_code",
        "column: keeper_id",
        "link table: dog_toys",
        "column: licence_code",
      ]),
    );
  });

  test("completion offers what may stand in each string, and unmapped columns as properties", async () => {
    const { dir, url, text } = await openModel(7);
    runSql(`${dir}/app.db`, "ALTER TABLE toy ADD COLUMN sound_level integer");
    const workspace = await openWorkspace(dir, { overrides: { url } });
    function offers(old, typed) {
      const draft = text().replace(old, typed);
      workspace.setDocument(`${dir}/model.ts`, draft.replace("|", ""));
      return workspace.information.completions(`${dir}/model.ts`, draft.indexOf("|")).map(({ label }) => label);
    }
    expect(offers('"keeper"', '"|"')).toEqual(["keeper"]);
    expect(offers('"home.zipCode"', '"|"')).toEqual(["id", "phoneNumber", "home.zipCode"]);
    expect(offers('["licenceCode"]', '["|"]')).toEqual(["id", "licenceCode"]);
    expect(offers("length: 40", 'fieldName: "|"')).toEqual(expect.arrayContaining(["call_name"]));
    expect(offers('type: "string"', 'type: "|"')).toEqual(expect.arrayContaining(["uuid", "decimal"]));
    expect(offers('type: "string"', 'columnType: "|"')).toEqual(expect.arrayContaining(["text", "real"]));
    expect(offers("@Entity()\nexport class Toy", '@Entity({ tableName: "|" })\nexport class Toy')).toContain(
      "dog_toys",
    );
    expect(offers("class Toy {\n", "class Toy {\n  |\n")).toEqual(["soundLevel"]);
  });

  test("the diagram has each stored relation, and no key where none is made", async () => {
    const { workspace } = await openModel(7);
    const text = await workspace.diagrams.write({ of: { unit: workspace.units()[0].id } }, "dbml");
    expect(text.match(/^Table \S+/gm)).toEqual(
      expect.arrayContaining(['Table "dog_toys"', 'Table "walk"', 'Table "vet"']),
    );
    expect(text).toContain('"dog"."keeper_id"');
    expect(text).not.toMatch(/wished/i);
  });
});

test("leads from each string to what it names", async () => {
  const { navigation, mark } = await openModel(6);
  const definitions = {
    '"kee|per"': ") |keeper|?",
    "{ call|Name: ": ") |callName|!",
    '"full|Name"': ") |fullName|!",
    '"home.zip|Code"': ") |zipCode|!",
    '["licence|Code"]': " |licenceCode|: p",
  };
  for (const [from, to] of Object.entries(definitions))
    expect(
      navigation.definitions(mark(from)).map((found) => found.to),
      from,
    ).toEqual([mark(to)]);
});

test.for(mikroOrmVersions)("renames and refactorings leave MikroORM %s's schema as it is", async (version) => {
  const { navigation, mark, text, apply, compilerRename, expectSameSchema } = await openModel(version);
  const renames = {
    ") |keeper?": "master",
    ") |fullName!": "name",
    ") |callName!": "nick",
    ") |home!": "address",
    ") |toys =": "playthings",
    "class |Toy": "Plaything",
    " |licenceCode: p": "permit",
  };
  for (const [place, name] of Object.entries(renames)) {
    const compilers = compilerRename(mark(place), name);
    const { edits, keep, left } = navigation.planRename(compilers);
    expect({ place, left, lost: keep.lost }).toEqual({ place, left: [], lost: [] });
    apply([...compilers, ...edits, ...keep.edits]);
  }
  expect(text()).toContain('@OneToMany(() => Dog, "master", { orderBy: { nick: "asc" } })');
  expect(text()).toContain('properties: ["name", "address.zipCode"]');
  expect(text()).toContain('permit: p.string().fieldName("licence_code")');

  function refactor(marked, title) {
    const offered = navigation.refactorings(mark(marked));
    expect(offered.map((each) => each.title)).toContain(title);
    apply(offered.find((each) => each.title === title).edits);
  }
  refactor("play|things =", "Add the inverse side Plaything.dogs");
  refactor("|phoneNumber?: string;|", "Extract phoneNumber into an embeddable");
  refactor("|nick!: string;|", "Extract nick into a base class");
  expect(text()).toMatch(
    /@Embeddable\(\)\nexport class OwnerDetails[^]*@Entity\(\{ abstract: true \}\)\nexport abstract class DogBase/,
  );
  await expectSameSchema();
});
