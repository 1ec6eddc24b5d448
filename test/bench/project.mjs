// A TypeORM project of any size with no mistakes, and the SQLite database that matches it.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadDriver } from "../../server/src/db/sqlite/driver.mjs";

const CHILDREN = 3;
const ENTITIES_PER_FOLDER = 20;

export const baseFile = "src/common/audited.ts";
export const parentOf = (index) => Math.floor((index - 1) / CHILDREN);
export const entityFile = (index) => `src/${modulePath(index)}.entity.ts`;
export const serviceFile = (index) => `src/${modulePath(index)}.service.ts`;

const modulePath = (index) => `area${Math.floor(index / ENTITIES_PER_FOLDER)}/item${index}`;

const sharedFiles = {
  "package.json": JSON.stringify({ name: "bench", dependencies: { typeorm: "1.1.4" } }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, target: "ES2021", experimentalDecorators: true, emitDecoratorMetadata: true },
  }),
  "src/data-source.ts": `import { DataSource } from "typeorm";

export const dataSource = new DataSource({
  type: "better-sqlite3",
  database: "bench.sqlite",
  entities: ["src/**/*.entity.ts"],
});
`,
  "src/common/index.ts": `export * from "./audited";\nexport * from "./values";\n`,
  "src/common/values.ts": `export const NAME_LENGTH = 120;

export enum Status {
  Draft = "draft",
  Active = "active",
}
`,
  [baseFile]: `import { CreateDateColumn, PrimaryGeneratedColumn, UpdateDateColumn } from "typeorm";

export abstract class Audited {
  @PrimaryGeneratedColumn()
  id!: number;

  @CreateDateColumn({ name: "created_at" })
  createdAt!: Date;

  @UpdateDateColumn({ name: "updated_at" })
  updatedAt!: Date;
}
`,
};

/** The entities form a tree. Every fourth also points at the root, and every fifth has a link table. */
function relationsOf(index, size) {
  const toOne = (name, target, inverse) => ({
    target,
    code: `@ManyToOne(() => Item${target}${inverse})
  @JoinColumn({ name: "${name}_id" })
  ${name}!: Item${target} | null;`,
    column: `${name}_id integer REFERENCES item_${target} (id)`,
  });
  const relations = [];
  if (index > 0) relations.push(toOne("parent", parentOf(index), `, (parent) => parent.children${index}`));
  if (index % 4 === 3) relations.push(toOne("tenant", 0, ""));
  for (let target = index * CHILDREN + 1; target <= (index + 1) * CHILDREN && target < size; target++) {
    const code = `@OneToMany(() => Item${target}, (child) => child.parent)\n  children${target}!: Item${target}[];`;
    relations.push({ target, code });
  }
  if (index % 5 === 4) {
    const target = index - 1;
    relations.push({
      target,
      code: `@ManyToMany(() => Item${target})\n  @JoinTable()\n  tags!: Item${target}[];`,
      table: `CREATE TABLE item_${index}_tags_item_${target} (
        item${index}Id integer NOT NULL REFERENCES item_${index} (id) ON DELETE CASCADE ON UPDATE CASCADE,
        item${target}Id integer NOT NULL REFERENCES item_${target} (id) ON DELETE CASCADE ON UPDATE CASCADE,
        PRIMARY KEY (item${index}Id, item${target}Id));`,
    });
  }
  return relations;
}

function entitySource(index, relations) {
  const targets = [...new Set(relations.map(({ target }) => target))];
  return `import { Column, Entity, Index, JoinColumn, JoinTable, ManyToMany, ManyToOne, OneToMany } from "typeorm";
import { Audited, NAME_LENGTH, Status } from "../common";
${targets.map((target) => `import { Item${target} } from "../${modulePath(target)}.entity";`).join("\n")}

@Entity("item_${index}")
@Index("item_${index}_name", ["name", "status"])
export class Item${index} extends Audited {
  @Column({ length: NAME_LENGTH })
  name!: string;

  @Column({ type: "text", nullable: true })
  description!: string | null;

  @Column({ type: "varchar", default: Status.Draft })
  status!: Status;

  @Column("decimal", { name: "unit_price", precision: 10, scale: 2 })
  unitPrice!: number;

  @Column({ default: true })
  visible!: boolean;

  ${relations.map(({ code }) => code).join("\n\n  ")}
}
`;
}

function serviceSource(index) {
  return `import type { Repository } from "typeorm";
import { Status } from "../common";
import { Item${index} } from "./item${index}.entity";

export class Item${index}Service {
  constructor(private readonly items: Repository<Item${index}>) {}

  findActive(): Promise<Item${index}[]> {
    return this.items.find({ where: { status: Status.Active }, order: { name: "ASC" } });
  }

  search(text: string): Promise<Item${index}[]> {
    return this.items.createQueryBuilder("item").where("item.name LIKE :text", { text }).take(20).getMany();
  }

  async rename(id: number, name: string): Promise<Item${index}> {
    const item = await this.items.findOneByOrFail({ id });
    item.name = name;
    return this.items.save(item);
  }
}
`;
}

function tableSql(index, relations) {
  return `CREATE TABLE item_${index} (
    id integer PRIMARY KEY AUTOINCREMENT NOT NULL,
    created_at datetime NOT NULL DEFAULT (datetime('now')),
    updated_at datetime NOT NULL DEFAULT (datetime('now')),
    name varchar(120) NOT NULL,
    description text,
    status varchar NOT NULL DEFAULT ('draft'),
    unit_price decimal(10,2) NOT NULL,
    visible boolean NOT NULL DEFAULT (1)
    ${relations.map(({ column }) => (column ? `, ${column}` : "")).join("")});
    CREATE INDEX item_${index}_name ON item_${index} (name, status);
    ${relations.map(({ table }) => table ?? "").join("")}`;
}

export async function writeProject(dir, size) {
  const files = { ...sharedFiles };
  const Driver = await loadDriver();
  const database = new Driver(":memory:");
  for (let index = 0; index < size; index++) {
    const relations = relationsOf(index, size);
    files[entityFile(index)] = entitySource(index, relations);
    files[serviceFile(index)] = serviceSource(index);
    database.exec(tableSql(index, relations));
  }
  files["bench.sqlite"] = database.serialize();
  database.close();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
}
