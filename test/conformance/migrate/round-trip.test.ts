import { describe, expect, test } from "vitest";
import { pendingStatements, typeormVersions } from "../../support/real-typeorm";
import { installedKinds } from "../../support/sql-databases";
import { benchOn, migrationClass } from "./bench";

const before = `
@Entity() export class Owner {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ length: 20, unique: true }) email!: string;
  @Column({ type: "int", nullable: true }) zip!: number;
}
@Entity() @Check("ck_age", "age >= 0") export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Index() @Column({ length: 20 }) nick_name!: string;
  @Column({ type: "smallint", default: 1 }) age!: number;
  @Column({ type: "simple-enum", enum: ["s", "l"], default: "s" }) size!: string;
  @Column({ type: "simple-enum", enum: ["calm", "wild"] }) mood!: string;
  @Column({ type: "int", asExpression: "age * 7", generatedType: "STORED", nullable: true }) years!: number;
  @ManyToOne(() => Owner, { onDelete: "CASCADE" }) owner!: Owner;
}
@Entity() export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, { onDelete: "CASCADE" }) dog!: Dog;
}
@ViewEntity({ expression: "SELECT id, age FROM dog" }) export class Ages { @ViewColumn() id!: number; }`;

const after = `
@Entity({ comment: "People" }) export class Owner {
  @PrimaryGeneratedColumn({ name: "owner_id" }) id!: number;
  @Column({ length: 80, comment: "it's \\\\ \${} \`é\`" }) email!: string;
  @Column({ length: 12, default: "none" }) zip!: string;
}
@Entity() @Check("ck_age", "age >= 1") @Unique(["nickName", "age"]) export class Dog {
  @PrimaryGeneratedColumn() id!: number;
  @Index() @Column({ length: 40, nullable: true }) nickName!: string;
  @Column({ type: "int", default: 2 }) age!: number;
  @Column({ type: "simple-enum", enum: ["s", "m", "l"], default: "m" }) size!: string;
  @Column({ type: "simple-enum", enum: ["shy", "calm", "wild"] }) mood!: string;
  @Column({ type: "int", asExpression: "age * 6", generatedType: "STORED", nullable: true }) years!: number;
  @Column({ default: true }) good!: boolean;
  @ManyToOne(() => Owner, { nullable: false }) owner!: Owner;
  @ManyToMany(() => Vet) @JoinTable() vets!: Vet[];
}
@Entity() export class Toy {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Dog, { onDelete: "CASCADE" }) dog!: Dog;
}
@Entity() export class Vet { @PrimaryGeneratedColumn("uuid") id!: string; }
@ViewEntity({ expression: "SELECT id, age, good FROM dog" }) export class Ages { @ViewColumn() id!: number; }`;

async function kennel(kind, version) {
  const bench = await benchOn(kind, version);
  await bench.create(before);
  await bench.run(`
    INSERT INTO owner (email, zip) VALUES ('a@b', 1234);
    INSERT INTO dog (nick_name, age, size, mood, "ownerId") VALUES ('Rex', 3, 'l', 'wild', 1);
    INSERT INTO toy ("dogId") VALUES (1), (1);`);
  return bench;
}

async function expectRows(bench, key, name, years) {
  expect(await bench.rows(`SELECT ${key}, email, zip FROM owner`)).toEqual(["1 a@b 1234"]);
  expect(await bench.rows(`SELECT "${name}", age, size, mood, years, "ownerId" FROM dog`)).toEqual([
    `Rex 3 l wild ${years} 1`,
  ]);
  expect(await bench.rows(`SELECT "dogId" FROM toy`)).toEqual(["1", "1"]);
}

describe.each(installedKinds)("%s", (kind) => {
  test("the script runs in the database's own client, and leaves nothing to do", async () => {
    const bench = await kennel(kind, "1.1.4");
    const { script, withheld, renames } = await bench.plan(after);
    expect(withheld).toEqual([]);
    expect(renames.map(({ id, to }) => `${id} ${to}`).sort()).toEqual(["dog.nick_name nickName", "owner.id owner_id"]);
    await bench.apply(script);
    await expectRows(bench, "owner_id", "nickName", 18);
    expect(await bench.pending(after)).toEqual([]);
    expect(await bench.plan(after)).toMatchObject({ isEmpty: true, script: "" });
  });

  test.each(typeormVersions)("the migration runs up and down under TypeORM %s", async (version) => {
    const bench = await kennel(kind, version);
    const original = await bench.catalogue();
    const { file } = await bench.plan(after);
    const dataSource = await bench.start(after, { migrations: [migrationClass(file)] });
    for (const transaction of ["all", "each", "none"]) {
      await dataSource.runMigrations({ transaction });
      await expectRows(bench, "owner_id", "nickName", 18);
      expect(await pendingStatements(dataSource)).toEqual([]);
      await dataSource.undoLastMigration({ transaction });
      await expectRows(bench, "id", "nick_name", 21);
      expect(await bench.catalogue()).toEqual(original);
      expect(await bench.rows("SELECT name FROM migrations")).toEqual([]);
      if (kind === "sqlite") expect(await dataSource.query("PRAGMA foreign_keys")).toEqual([{ foreign_keys: 1 }]);
    }
  });
});
