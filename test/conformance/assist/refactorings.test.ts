import { expect, test } from "vitest";
import { typeormVersions } from "../../support/real-typeorm";
import { openModel } from "./support";

const model = `import { BaseEntity, Check, Column, CreateDateColumn, Entity, Index, JoinColumn, JoinTable, ManyToMany,
  ManyToOne, OneToOne, PrimaryGeneratedColumn, Unique } from "typeorm";

/** Someone with a dog. */
@Entity({ orderBy: { addressCity: "ASC" } })
@Index(["addressStreet", "name"])
@Unique((owner) => [owner.addressCity, owner.name])
export class Owner {
  // Never reused.
  @PrimaryGeneratedColumn() id!: number;

  @CreateDateColumn() created!: Date;

  @Column() name: string;

  /** With the number. */
  @Index()
  @Column({ unique: true })
  addressStreet!: string; // Free text.

  // As the post office spells it.
  @Column() addressCity: string = "Oslo";

  constructor() {
    this.name = this.addressCity;
  }
}

@Entity()
export class Dog extends BaseEntity {
  @PrimaryGeneratedColumn() id!: number;
  @Check("age > 0") @Column() age!: number;
  @Column({ nullable: true }) ownerId!: number;
  @ManyToOne(() => Owner, { onDelete: "CASCADE" }) owner!: Owner;
  @ManyToMany(() => Owner) @JoinTable() fans!: Owner[];
  @OneToOne("Owner") @JoinColumn() vet!: Owner;
}
`;

test.each(typeormVersions)("refactorings leave TypeORM %s nothing to migrate", async (version) => {
  const project = await openModel({ "model.ts": model }, version);
  const { navigation, mark } = project;
  const offered = (from: string, to = from) => navigation.refactorings({ ...mark(from), end: mark(to).end });
  const titles = (from: string, to = from) => offered(from, to).map(({ title }) => title);
  function run(title: string, from: string, to = from) {
    expect(titles(from, to)).toContain(title);
    project.apply(offered(from, to).find((each) => each.title === title)!.edits);
  }
  await project.createSchema();

  expect(titles("() a|ge!")).toEqual([]);
  // An embeddable would lose the check, or part the column from its relation.
  expect(titles("|age|!")).toEqual(["Extract age into a base class"]);
  expect(titles("|ownerId|!")).toEqual(["Extract ownerId into a base class"]);

  run("Extract 2 columns into an embeddable", "|/** With the", '"Oslo";|');
  run("Extract 3 columns into a base class", "|// Never", "name: string;|");
  run("Extract age into a base class", "|age|!");
  run("Add the inverse side Owner.dogs", " ow|ner!");
  run("Add the inverse side Owner.fansDogs", " fa|ns!");
  run("Add the inverse side Owner.dog", " v|et!");
  expect(titles(" ow|ner!")).toEqual([]);

  expect(project.text()).toContain(`export class OwnerAddress {
  /** With the number. */
  @Index()
  @Column({ unique: true })
  addressStreet!: string; // Free text.

  // As the post office spells it.
  @Column() addressCity: string = "Oslo";
}

export abstract class OwnerBase {
  // Never reused.
  @PrimaryGeneratedColumn() id!: number;

  @CreateDateColumn() created!: Date;

  @Column() name!: string;
}

/** Someone with a dog. */
@Entity({ orderBy: { "address.addressCity": "ASC" } })
@Index(["address.addressStreet", "name"])
@Unique((owner) => [owner.address.addressCity, owner.name])
export class Owner extends OwnerBase {
  @Column(() => OwnerAddress, { prefix: false })
  address: OwnerAddress = new OwnerAddress();
`);
  expect(project.text()).toContain("export abstract class DogBase extends BaseEntity {");
  await project.expectSameSchema();
});
