import { entity } from "../../support/entities";
import { testMistakes, testQuiet } from "../../support/rule-cases";

const coded = (options: string) => entity("Owner", `@Column(${options}) taxCode!: string;`);
const dogBy = (referenced: string) =>
  entity("Dog", `@ManyToOne(() => Owner) @JoinColumn({ referencedColumnName: "${referenced}" }) owner!: Owner;`);
const composite = `@Entity() export class Owner { @PrimaryColumn() town!: string; @PrimaryColumn() code!: string; }\n`;
const joinedDog = (columns: string) => entity("Dog", `@ManyToOne(() => Owner) @JoinColumn(${columns}) owner!: Owner;`);

/** Saves a dog with an owner, and loads it back. */
const roundTrip =
  (values: object, property = "owner") =>
  async ({ manager }, { Owner, Dog }) => {
    const owner = await manager.save(Owner, { ...values });
    await manager.save(Dog, { [property]: property === "owner" ? owner : [owner] });
    const [dog] = await manager.find(Dog, { relations: { [property]: true } });
    return ![dog[property]].flat()[0] && "the owner is lost";
  };

testQuiet({
  "keys that are referred to soundly":
    entity("Owner", `@Column({ name: "tax_code", unique: true }) taxCode!: string; @Column() nick!: string;`) +
    dogBy("taxCode") +
    `@Entity() export class Plot { @PrimaryColumn() x!: number; @PrimaryColumn() y!: number; }` +
    entity(
      "Kennel",
      `@ManyToOne(() => Plot) plot!: Plot;
       @ManyToOne(() => Plot) @JoinColumn([{ name: "a", referencedColumnName: "x" }, { name: "b", referencedColumnName: "y" }]) spare!: Plot;
       @ManyToOne(() => Owner, { createForeignKeyConstraints: false }) @JoinColumn({ referencedColumnName: "nick" }) keeper!: Owner;`,
    ),
  "columns that share a key, or hold something else":
    entity("Owner") +
    entity(
      "Dog",
      `@Column() ownerId!: number; @ManyToOne(() => Owner) owner!: Owner;
       @Column() vetId!: string; @ManyToOne(() => Owner) @JoinColumn({ name: "vet" }) vet!: Owner;
       @Column("int", { name: "walker_id" }) @ManyToOne(() => Owner) @JoinColumn({ name: "walker_id" }) walker!: Owner;`,
    ),
});

testMistakes("referenced-column-not-property", {
  "a database name": {
    code: coded(`{ name: "tax_code", unique: true }`) + dogBy("tax_code"),
    marks: `"tax_code"`,
    throws: /Referenced column tax_code was not found/,
    fixes: { "Change to taxCode": `referencedColumnName: "taxCode"` },
  },
  "a slip in a link table": {
    code:
      entity("Owner") +
      entity("Dog", `@ManyToMany(() => Owner) @JoinTable({ joinColumn: { referencedColumnName: "ID" } }) o!: Owner[];`),
    marks: `"ID"`,
    throws: /Referenced column ID was not found/,
    fixes: { "Change to id": `referencedColumnName: "id"` },
  },
  "a column of an embedded": {
    code:
      `export class Tax { @Column({ unique: true }) code!: string; }` +
      entity("Owner", "@Column(() => Tax) tax!: Tax;") +
      dogBy("code"),
    marks: `"code"`,
    throws: /Referenced column code was not found/,
    fixes: {},
  },
});

const notUnique = {
  code: coded("") + dogBy("taxCode"),
  marks: `"taxCode"`,
  probe: roundTrip({ taxCode: "a" }),
  fixes: { "Make Owner.taxCode unique": "@Column({ unique: true })" },
};

testMistakes("referenced-column-not-unique", {
  "on SQLite": { ...notUnique, throws: /foreign key mismatch/ },
  "on PostgreSQL": { ...notUnique, dialect: "postgres", version: "1.1.4", throws: /no unique constraint/ },
  "on MariaDB": { ...notUnique, dialect: "mariadb", version: "0.3.31", throws: /incorrectly formed/ },
});

const parts = "Write a join column for each of town, code";
const key = { town: "Ely", code: "7" };

testMistakes("composite-join-incomplete", {
  "one bare name": {
    code: composite + joinedDog(`{ name: "owner_code" }`),
    marks: "JoinColumn",
    severity: "warning",
    probe: roundTrip(key),
    throws: /lost|FOREIGN KEY/,
    fixes: { [parts]: `[{ referencedColumnName: "town" }, { name: "owner_code", referencedColumnName: "code" }]` },
  },
  "part of the key": {
    code: composite + joinedDog(`{ referencedColumnName: "code" }`),
    marks: "JoinColumn",
    probe: roundTrip(key),
    throws: /foreign key mismatch/,
    fixes: { [parts]: `referencedColumnName: "town"` },
  },
  "an entry that refers to nothing": {
    code: composite + joinedDog(`[{ name: "a", referencedColumnName: "town" }, { name: "b" }]`),
    marks: "JoinColumn",
    throws: /Referenced column undefined/,
    fixes: { [parts]: `{ name: "b", referencedColumnName: "code" }` },
  },
  "one bare name in a link table": {
    code:
      composite +
      entity(
        "Dog",
        `@ManyToMany(() => Owner) @JoinTable({ joinColumn: { name: "d" }, inverseJoinColumn: { name: "o" } }) owners!: Owner[];`,
      ),
    marks: "JoinTable",
    probe: roundTrip(key, "owners"),
    throws: /duplicate column/,
    fixes: { [parts]: `joinColumns: [{ name: "d" }]` },
  },
});

testMistakes("foreign-key-column-not-linked", {
  "a column with a name of its own": {
    code:
      entity("Owner") +
      entity("Dog", `@Column({ name: "owner_id" }) ownerId!: number; @ManyToOne(() => Owner) owner!: Owner;`),
    marks: "ownerId",
    severity: "warning",
    async probe({ manager }, { Owner, Dog }) {
      await manager.insert(Owner, { id: 1 });
      await manager.insert(Dog, { ownerId: 1 });
      return !(await manager.find(Dog, { relations: { owner: true } }))[0].owner && "no owner";
    },
    throws: /no owner/,
    fixes: {
      "Use owner_id as the join column": `@JoinColumn({ name: "owner_id" })`,
      "Map ownerId to ownerId": `@Column({ name: "ownerId" })`,
    },
  },
});

const columnsOfDog = (dataSource) => dataSource.getMetadata("Dog").columns.map(({ databaseName }) => databaseName);

testMistakes("join-decorator-misplaced", {
  "a link table on a many-to-one": {
    code: entity("Owner") + entity("Dog", `@ManyToOne(() => Owner) @JoinTable({ name: "owner_id" }) owner!: Owner;`),
    marks: "JoinTable",
    severity: "warning",
    async probe(dataSource) {
      const isAsked = globalThis.typeormMetadataArgsStorage.joinTables.length > 0;
      return isAsked && !columnsOfDog(dataSource).includes("owner_id") && "the name is ignored";
    },
    throws: /ignored/,
    fixes: { "Change to @JoinColumn": `@JoinColumn({ name: "owner_id" })`, "Remove @JoinTable": "Owner) owner" },
  },
  "a join column on a one-to-many": {
    code:
      entity("Owner", `@OneToMany(() => Dog, "owner") @JoinColumn() dogs!: Dog[];`) +
      entity("Dog", "@ManyToOne(() => Owner) owner!: Owner;"),
    marks: "JoinColumn",
    severity: "hint",
    fixes: { "Remove @JoinColumn": `"owner") dogs` },
  },
  "a join column on a column": {
    code: entity("Dog", `@Column() @JoinColumn({ name: "nick" }) name!: string;`),
    marks: "JoinColumn",
    severity: "warning",
    fixes: { "Move the name to the column": `@Column({ name: "nick" }) name`, "Remove @JoinColumn": "@Column() name" },
  },
});

testMistakes("owner-on-both-sides", {
  "two link tables": {
    code:
      entity("Owner", `@ManyToMany(() => Dog, "owners") @JoinTable() dogs!: Dog[];`) +
      entity("Dog", `@ManyToMany(() => Owner, "dogs") @JoinTable() owners!: Owner[];`),
    marks: "JoinTable",
    severity: "warning",
    async probe({ manager }, { Owner, Dog }) {
      await manager.insert(Dog, [{}, {}]);
      await manager.save(Owner, { dogs: [{ id: 2 }] });
    },
    throws: /FOREIGN KEY constraint failed/,
    fixes: {
      "Remove @JoinTable from Dog.owners": `"dogs") owners`,
      "Remove @JoinTable from Owner.dogs": `"owners") dogs`,
    },
  },
  "two keys": {
    code:
      entity("Owner", `@OneToOne(() => Dog, "owner") @JoinColumn() dog!: object;`) +
      entity("Dog", `@OneToOne(() => Owner, "dog", { onDelete: "CASCADE" }) @JoinColumn() owner!: Owner;`),
    marks: "JoinColumn",
    severity: "warning",
    async probe({ manager }, { Owner, Dog }) {
      await manager.save(Dog, { owner: await manager.save(Owner, {}) });
      return !(await manager.find(Owner, { relations: { dog: true } }))[0].dog && "no dog";
    },
    throws: /no dog/,
    fixes: { "Remove @JoinColumn from Dog.owner": `"dog") owner`, "Remove @JoinColumn from Owner.dog": `"owner") dog` },
  },
});

testMistakes("column-on-relation", {
  "a column beside a relation": {
    code: entity("Owner") + entity("Dog", `@Column({ name: "o" }) @ManyToOne(() => Owner) owner!: Owner | null;`),
    marks: "Column",
    throws: /Data type "Object"/,
    fixes: { "Remove @Column": `@ManyToOne(() => Owner) @JoinColumn({ name: "o" }) owner` },
  },
  "a column instead of a relation": {
    code: entity("Owner") + entity("Dog", "@Column() owner!: Owner;"),
    marks: "Column",
    throws: /Data type "Owner"/,
    fixes: { "Change to @ManyToOne": "@ManyToOne(() => Owner, { nullable: false }) owner" },
  },
});
