import { expect, test } from "vitest";
import { databaseWith } from "../../support/live";
import { findingsOf, openWorkspace } from "../../support/project";
import { mikroOrmProject, mikroOrmVersions, realMikroOrm } from "../../support/real-mikro-orm";
import { runSql } from "../../support/sqlite";
import { tempDatabasePath } from "../../support/temp-database";

const model = `
export enum Size { Small = "small", Large = "large" }
@Embeddable() export class Address { @Property() zipCode!: string; @Property({ nullable: true }) city?: string; }
@Entity({ abstract: true }) export abstract class Base { @PrimaryKey() id!: number; @Property() createdAt: Date = new Date(); }
@Entity() export class Owner extends Base {
  @Property({ length: 80, unique: true }) name!: string;
  @Embedded(() => Address) home!: Address;
  @Embedded(() => Address, { object: true }) work!: Address;
  @OneToMany(() => Dog, (dog) => dog.owner) dogs = new Collection<Dog>(this);
  @Property({ version: true }) version!: number;
}
@Entity({ discriminatorColumn: "kind" }) @Index({ properties: ["size", "owner"] }) export class Dog extends Base {
  @Enum(() => Size) size: Size = Size.Small;
  @Property() good: boolean = true;
  @Property({ type: "decimal", precision: 5, scale: 2, check: (c) => \`\${c.weight} > 0\` }) weight!: string;
  @ManyToOne(() => Owner, { nullable: true }) owner?: Ref<Owner>;
  @ManyToMany(() => Dog) friends = new Collection<Dog>(this);
  @ManyToMany(() => Toy) toys = new Collection<any>(this);
}
@Entity() export class Puppy extends Dog { @Property({ type: types.json }) notes!: object; }
export const Toy = defineEntity({ name: "Toy", properties: (p) => ({
  id: p.uuid().primary(), label: p.string().length(20).nullable(), maker: () => p.manyToOne(Maker), twin: () => p.oneToOne(Toy).nullable(),
}) });
export const Maker = new EntitySchema({ name: "Maker", properties: {
  id: { type: "bigint", primary: true }, tags: { type: "string[]", default: ["a"] }, toys: { kind: "1:m", entity: () => Toy, mappedBy: "maker" },
} });
`;

const cases = mikroOrmVersions.flatMap((version) =>
  ["sqlite", "postgres", "mariadb"].map((dialect) => [version, dialect]),
);

test.for(cases)("MikroORM %s on %s makes the schema that we imply, and accepts ours", async ([version, dialect]) => {
  const dir = mikroOrmProject(version, { "model.ts": model });
  const fresh = async (sql = "") => {
    if (dialect !== "sqlite") return (await databaseWith(dialect, sql)).url;
    const file = tempDatabasePath();
    runSql(file, sql);
    return `sqlite:${file}`;
  };
  const url = await fresh();
  const made = await realMikroOrm(dir, version, { url }, async ({ createSchema, pending, loadFailures }) => {
    await createSchema();
    return [...(await pending()), ...(await loadFailures())];
  });
  expect.soft(made).toEqual({ value: [], typeErrors: [] });
  const workspace = await openWorkspace(dir, { overrides: { url } });
  const { entities, unknowns, problems } = workspace.check();
  expect.soft({ entities, unknowns, problems }).toEqual({ entities: 5, unknowns: [], problems: [] });
  expect
    .soft(
      findingsOf(workspace)
        .filter(({ rule }) => rule.startsWith("db-"))
        .map(({ message }) => message),
    )
    .toEqual([]);
  const ours = await fresh(workspace.ddl(workspace.units()[0].id).text);
  expect(await realMikroOrm(dir, version, { url: ours }, ({ pending }) => pending())).toEqual({
    value: [],
    typeErrors: [],
  });
});
