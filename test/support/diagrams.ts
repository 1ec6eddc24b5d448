/** A project with every kind of box and line, and the SQLite schema that matches it. */
const imports = `import {
  ChildEntity, Column, Entity, JoinColumn, JoinTable, ManyToMany, ManyToOne, OneToOne,
  PrimaryColumn, TableInheritance, ViewColumn, ViewEntity,
} from "typeorm";`;

export const shelter = {
  "src/data-source.ts": `import { DataSource } from "typeorm";
export const shelter = new DataSource({ type: "better-sqlite3", database: "shelter.sqlite", entities: ["src/*.entity.ts"] });
`,
  "src/pet.entity.ts": `${imports}
import { Owner, Walker } from "./people.entity";

@Entity("pets")
@TableInheritance({ column: { name: "kind", type: "varchar" } })
export class Pet {
  @PrimaryColumn() id!: number;
  @Column({ length: 64 }) name!: string;
  @ManyToOne(() => Owner) @JoinColumn({ name: "owner_id" }) owner!: Owner | null;
}

@ChildEntity()
export class Dog extends Pet {
  @Column() breed!: string;
  @ManyToMany(() => Walker)
  @JoinTable({ name: "dog_walkers", joinColumn: { name: "dog_id" }, inverseJoinColumn: { name: "walker_id" } })
  walkers!: Walker[];
}

@ChildEntity()
export class Cat extends Pet {
  @Column() indoor!: boolean;
}

@Entity("chips")
export class Chip {
  @PrimaryColumn({ length: 15 }) code!: string;
  @OneToOne(() => Pet, { nullable: false, onDelete: "CASCADE" }) @JoinColumn({ name: "pet_id" }) pet!: Pet;
}
`,
  "src/people.entity.ts": `${imports}

@Entity("owners")
export class Owner {
  @PrimaryColumn() id!: number;
  @Column({ length: 254, unique: true }) email!: string;
  @Column("varchar", { length: 32, nullable: true }) phone!: string | null;
}

@Entity("walkers")
export class Walker {
  @PrimaryColumn() id!: number;
  @Column({ length: 128 }) name!: string;
}

@Entity("invoices")
export class Invoice {
  @PrimaryColumn() id!: number;
  @ManyToOne(() => Owner, { nullable: false, createForeignKeyConstraints: false })
  @JoinColumn({ name: "owner_id" })
  owner!: Owner;
}

@ViewEntity("contacts", { expression: "SELECT email FROM owners" })
export class Contact {
  @ViewColumn() email!: string;
}
`,
};

/** The names of keys and indexes are TypeORM's. */
export const shelterSchema = `
CREATE TABLE owners (
  id integer PRIMARY KEY NOT NULL, email varchar(254) NOT NULL, phone varchar(32),
  CONSTRAINT UQ_df4ef717018c5dc7bd3f4ab0de5 UNIQUE (email)
);
CREATE TABLE walkers (id integer PRIMARY KEY NOT NULL, name varchar(128) NOT NULL);
CREATE TABLE invoices (id integer PRIMARY KEY NOT NULL, owner_id integer NOT NULL);
CREATE TABLE pets (
  id integer PRIMARY KEY NOT NULL, name varchar(64) NOT NULL, breed varchar, indoor boolean, kind varchar NOT NULL,
  owner_id integer, CONSTRAINT FK_d6c565fded8031d4cdd54fe1043 FOREIGN KEY (owner_id) REFERENCES owners (id)
);
CREATE INDEX IDX_217e94f004fc90f4186f464bfd ON pets (kind);
CREATE TABLE chips (
  code varchar(15) PRIMARY KEY NOT NULL, pet_id integer NOT NULL,
  CONSTRAINT REL_4753821134a1bfff572adda130 UNIQUE (pet_id),
  CONSTRAINT FK_4753821134a1bfff572adda1308 FOREIGN KEY (pet_id) REFERENCES pets (id) ON DELETE CASCADE
);
CREATE TABLE dog_walkers (
  dog_id integer NOT NULL, walker_id integer NOT NULL, PRIMARY KEY (dog_id, walker_id),
  CONSTRAINT FK_4ab298d27c8f8a04d89395b0602 FOREIGN KEY (dog_id) REFERENCES pets (id) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT FK_8a50f0e84428da5a624ce0041fc FOREIGN KEY (walker_id) REFERENCES walkers (id) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX IDX_4ab298d27c8f8a04d89395b060 ON dog_walkers (dog_id);
CREATE INDEX IDX_8a50f0e84428da5a624ce0041f ON dog_walkers (walker_id);
CREATE VIEW contacts AS SELECT email FROM owners;`;

/** Takes `shelterSchema` away from the entities in each way that a diagram marks. */
export const shelterDrift = `
ALTER TABLE owners DROP COLUMN phone;
ALTER TABLE owners ADD COLUMN joined date;
ALTER TABLE walkers DROP COLUMN name;
ALTER TABLE walkers ADD COLUMN name integer;
DROP TABLE invoices;
CREATE TABLE legacy (id integer);`;

export const MARKUP = `<img src=x onerror="alert('1')">`;

/** Each area is a tree of twelve entities, and all belong to one tenant. */
export function largeModel(areas: number) {
  const entities = Array.from({ length: 12 * areas }, (_, place) => {
    const [area, member] = [Math.floor(place / 12), place % 12];
    const parent = member > 0 ? `Area${area}Part${Math.floor((member - 1) / 3)}` : area > 0 && `Area${area - 1}Part0`;
    return `@Entity() export class Area${area}Part${member} {
  @PrimaryColumn() id!: number;
  @ManyToOne(() => Tenant) tenant!: Tenant;
  ${parent ? `@ManyToOne(() => ${parent}) parent!: ${parent};` : ""}
}`;
  });
  return [imports, "@Entity() export class Tenant { @PrimaryColumn() id!: number; }", ...entities].join("\n");
}
