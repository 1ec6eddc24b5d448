import { expect, test } from "vitest";
import { typeormVersions } from "../../support/real-typeorm";
import { openModel } from "./support";

const model = `import { Column, Entity, ForeignKey, Index, JoinColumn, JoinTable, ManyToMany, ManyToOne, OneToMany,
  PrimaryGeneratedColumn, RelationId, Unique } from "typeorm";
const BY_NAME = ["nick", "chip"];
@Index(["zipCode"])
export class Address { @Column() zipCode!: string; }
@Entity({ orderBy: { code: "ASC" } })
@Unique(["code"])
@Index(["home.zipCode", "code"])
export class Owner {
  @PrimaryGeneratedColumn() id!: number;
  @Column() code!: string;
  @Column(() => Address) home!: Address;
  @OneToMany("Dog", "owner") dogs!: Dog[];
}
@Entity("walkers")
export class Walker { @PrimaryGeneratedColumn() id!: number; @Column() code!: string; }
@Entity()
@Index(BY_NAME)
@Index((d) => [d.chip])
@Index((d) => ({ nick: 1 }))
@ForeignKey("Owner", ["payer"], ["code"])
export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Column() nick!: string;
  @Column() chip!: string;
  @Column() payer!: string;
  @ManyToOne("Owner", "dogs") @JoinColumn({ referencedColumnName: "code" }) owner!: Owner;
  @RelationId("owner") ownerKey!: string;
  @Column({ nullable: true }) sitterId!: number;
  @ManyToOne(() => Walker) sitter!: Walker;
  @ManyToOne(() => Walker)
  trainer!: Walker;
  @ManyToMany("walkers") @JoinTable() friends!: Walker[];
}
`;
const user = `import { Dog, Owner } from "./model";
export const describe = (dog: Dog, owner: Owner) => [dog.owner.code, dog.nick, owner.home.zipCode];
`;

test("leads from each string to what it names, and back", async () => {
  const { navigation, mark } = await openModel({ "model.ts": model });
  const definitions = {
    '@OneToMany("D|og"': "class |Dog|",
    '"Dog", "ow|ner"': ") |owner|!",
    'ColumnName: "|code"': "@Column() |code|!",
    '@Unique(["code|"': "@Column() |code|!",
    "{ co|de: ": "@Column() |code|!",
    '"ho|me.zipCode"': "Address) |home|!",
    '"home.zip|Code"': "() |zipCode|!",
    '["zip|Code"]': "() |zipCode|!",
    '["pa|yer"]': "() |payer|!",
    '"], ["co|de"]': "@Column() |code|!",
    '@RelationId("ow|ner")': ") |owner|!",
    '["ni|ck", ': "() |nick|!",
    "[d.ch|ip]": "() |chip|!",
    "{ ni|ck: 1 }": "() |nick|!",
    'Many("wal|kers")': "class |Walker|",
  };
  for (const [from, to] of Object.entries(definitions))
    expect(
      navigation.definitions(mark(from)).map(({ to }) => to),
      from,
    ).toEqual([mark(to)]);
  expect(navigation.definitions(mark('"A|SC"'))).toEqual([]);

  const strings = [mark('"Dog", "|owner|"'), mark('@RelationId("|owner|")')];
  expect(navigation.references(mark(") ow|ner!"), true)).toEqual(strings);
  expect(navigation.references(mark('@RelationId("ow|ner")'), true)).toEqual([mark(") |owner|!"), ...strings]);
  expect(navigation.references(mark("number; @Column() co|de!"), true)).toEqual([]);
  expect(navigation.renameStart(mark('Many("wal|kers")'))).toBeUndefined();
  expect(navigation.renameStart(mark("const BY_|NAME"))).toBeUndefined();
});

test.each(typeormVersions)("renames keep the code working and the schema as it is, in %s", async (version) => {
  const project = await openModel({ "model.ts": model, "user.ts": user }, version);
  const { navigation, mark } = project;
  await project.createSchema();
  const renames: [from: string, to: string, kept: string[]][] = [
    ['ColumnName: "co|de"', "tag", ["owner.code", "dog.ownerCode"]],
    ['@RelationId("ow|ner")', "keeper", []],
    ["() ni|ck!", "title", ["dog.nick"]],
    ["[d.ch|ip]", "implant", ["dog.chip"]],
    ['"home.zip|Code"', "postcode", ["owner.homeZipcode"]],
    ["Address) ho|me!", "residence", ["owner.homeZipcode"]],
    [" sit|ter!", "minder", ["dog.sitterId"]],
    [" sit|terId!", "minderKey", ["dog.sitterId"]],
    [" trai|ner!", "coach", ["dog.trainerId"]],
    [" fri|ends!", "pals", ["dog_friends_walkers"]],
    ['@OneToMany("D|og"', "Hound", ["dog", "dog_friends_walkers.dogId"]],
    [" do|gs!", "hounds", []],
  ];
  for (const [from, to, kept] of renames) {
    const start = navigation.renameStart(mark(from))!;
    const compilerEdits = project.compilerRename(start.declaration ?? start.at, to);
    const { edits, keep, left } = navigation.planRename(compilerEdits);
    expect([keep.names, keep.lost, left], to).toEqual([kept, [], []]);
    project.apply([...compilerEdits, ...edits, ...keep.edits]);
  }
  expect(project.text("user.ts")).toContain("[dog.keeper.tag, dog.title, owner.residence.postcode]");
  expect(project.text()).toContain('@Index(["residence.postcode", "tag"])');
  expect(project.text()).toContain('@OneToMany("Hound", "keeper") hounds!');
  expect(project.text()).toContain("number; @Column() code!: string; }");
  await project.expectSameSchema();
});

test("leaves a name that is shared or computed, and says where", async () => {
  const { navigation, mark, compilerRename } = await openModel({
    "model.ts": `import { Column, Entity, Index, PrimaryColumn } from "typeorm";
      const SHARED = ["name"];
      enum Field { name = "name" }
      @Entity() @Index(SHARED) export class Cat { @PrimaryColumn() name!: string; }
      @Entity() @Index(SHARED) @Index("second", ["na" + "me"]) @Index("third", [Field.name]) export class Dog { @PrimaryColumn() name!: string }`,
  });
  const { edits, left } = navigation.planRename(compilerRename(mark("|name!: string }"), "title"));
  expect(edits).toEqual([]);
  expect(left).toHaveLength(3);
  expect(left).toEqual(expect.arrayContaining([mark('= ["|name|"]'), mark('[|"na" + "me"|]'), mark("|Field.name|")]));
});

test("says so when a name that it cannot work out may change", async () => {
  const { navigation, mark, compilerRename } = await openModel({
    "model.ts": `import { Entity, ManyToOne, PrimaryColumn } from "typeorm";
      import { Account } from "accounts";
      @Entity() export class Dog { @PrimaryColumn() id!: number; @ManyToOne(() => Account) payer!: Account; }`,
  });
  const { keep } = navigation.planRename(compilerRename(mark("|payer"), "sponsor"));
  expect(keep).toEqual({ names: [], edits: [], lost: ["What Dog.payer maps"] });
});
