/** Each case is a line of code, the code that its database was made from, and what the fix must leave if that differs. */
import { describe, expect, test } from "vitest";
import { id } from "../../support/entities";
import { installedKinds } from "../../support/sql-databases";
import { bench, expectSettled } from "./bench";

const everywhere = [
  [`@Column({ length: 20 }) a!: string;`, `@Column({ length: 80 }) a!: string;`],
  [`@Column({ type: "int" }) a!: number;`, `@Column({ type: "varchar", length: 9 }) a!: string;`],
  [`@Column("varchar", { length: 9 }) a!: string;`, `@Column("text") a!: string;`],
  [`@Column({ type: "varchar", length: 9 }) a!: Brand;`, `@Column({ type: "text" }) a!: Brand;`],
  [`@Column() a!: string;`, `@Column({ type: "varchar", nullable: true }) a!: string | null;`, / a!: string \| null;/],
  [`@Column() a!: boolean;`, `@Column({ type: "boolean", nullable: true }) a!: boolean | null;`, /type: "boolean"/],
  [`@Column({ type: "text", nullable: true }) a!: string | null;`, `@Column({ type: "text" }) a!: string;`],
  [`@Column({ type: "text", default: null }) a!: null | string;`, `@Column({ type: "text" }) a!: string;`],
  [`@Column({ default: 1 }) a!: number;`, `@Column({ default: -2 }) a!: number;`],
  [`@Column({ default: "x" }) a!: string;`, `@Column() a!: string;`],
  [`@Column() a!: boolean;`, `@Column({ default: true }) a!: boolean;`, /default: (true|1) /],
  [`@Column() a!: string;`, `@Column({ default: () => "'it''s'" }) a!: string;`],
  [`@Column("decimal", { precision: 5 }) a!: string;`, `@Column("decimal", { precision: 8, scale: 2 }) a!: string;`],
  [`@Column(short) a!: string;`, `@Column({ ...short, length: 30 }) a!: string;`],
  [`@Column(optional) a!: string | null;`, `@Column({ ...optional, nullable: undefined }) a!: string;`],
  [
    `@Column({ type: "simple-enum", enum: ["x", "y"] }) a!: "x" | "y";`,
    `@Column({ type: "simple-enum", enum: ["x", "z"] }) a!: "x" | "z";`,
  ],
  [
    `@Column({ type: "simple-enum", enum: Size }) a!: Size;`,
    `@Column({ type: "simple-enum", enum: ["s", "m", "l"] }) a!: Size | "l";`,
  ],
  // This keeps the case before it from extending the enum.
  [`@Column({ type: "simple-enum", enum: Size }) a!: Size;`, `@Column({ type: "simple-enum", enum: Size }) a!: Size;`],
  [`@Column() a!: number;`, `@Column({ unique: true }) a!: number;`],
  [`@Column({ unique: true }) a!: number;`, `@Column() a!: number;`],
  [`@Column() a!: number;`, `@Column() @Index() a!: number;`],
  [`@Index() @Column() a!: number;`, `@Column() a!: number;`],
  [`@Index() @Column() a!: number;`, `@Index("by_$", { unique: true }) @Column() a!: number;`],
  [`@Index("old_$") @Column() a!: number;`, `@Index() @Column() a!: number;`],
  [``, `@Column({ type: "varchar", length: 7, nullable: true })\n  note!: string | null;`],
  [``, `@ManyToOne(() => Owner, { nullable: false, onDelete: "CASCADE" })\n  owner!: Owner;`, / {2}owner!: Owner;/],
  [``, `@OneToOne(() => Owner)\n  @JoinColumn({ name: "boss_id" })\n  boss!: Owner | null;`, /@OneToOne.*\n.*boss_id/],
  [
    `@Column() ownerId!: number;`,
    `@Column() ownerId!: number; @ManyToOne(() => Owner) owner!: Owner;`,
    /owner!: Owner;/,
  ],
  [`@ManyToOne(() => Owner) a!: Owner;`, `@ManyToOne(() => Owner, { onDelete: "CASCADE" }) a!: Owner;`],
  [`@ManyToOne(() => Owner) a!: Owner | null;`, `@ManyToOne(() => Owner, { nullable: false }) a!: Owner;`],
  [`@ManyToOne(() => Owner, { nullable: false }) a!: Owner;`, `@ManyToOne(() => Owner) a!: Owner | null;`],
  [`@ManyToOne(() => Owner) a!: Owner;`, `@ManyToOne(() => Owner, { createForeignKeyConstraints: false }) a!: Owner;`],
  [`@ManyToOne(() => Owner, { createForeignKeyConstraints: false }) a!: Owner;`, `@ManyToOne(() => Owner) a!: Owner;`],
  [
    `@ManyToOne(() => Owner) a!: Owner;`,
    `@ManyToOne(() => Owner) @JoinColumn({ foreignKeyConstraintName: "fk_$" }) a!: Owner;`,
  ],
  [
    `@ManyToOne(() => Owner) a!: Owner;`,
    `@ManyToOne(() => Owner) a!: Owner; @Column({ default: 1, nullable: true }) aId!: number;`,
    /default: 1 \}\)\n {2}aId!: number \| null;/,
  ],
  [`@OneToOne(() => Owner) @JoinColumn() a!: Owner;`, `@ManyToOne(() => Owner) @JoinColumn() a!: Owner;`],
  [
    `@ManyToMany(() => Owner) @JoinTable() a!: Owner[];`,
    `@ManyToMany(() => Owner, { onDelete: "RESTRICT" }) @JoinTable() a!: Owner[];`,
  ],
  [``, `@Index("code_$") @Column({ unique: true }) code!: number;`, /@Index\("code_T\d+", \["code"\]\)/],
  [
    `@ForeignKey(() => Owner) @Column() a!: number;`,
    `@ForeignKey(() => Owner, { onDelete: "CASCADE" }) @Column() a!: number;`,
  ],
  [`@ForeignKey(() => Owner) @Column() a!: number;`, `@Column() a!: number;`],
  [`@ManyToOne(() => Owner) a!: Owner | null;`, `@ManyToOne(() => Kennel) a!: Kennel | null;`],
  [
    ``,
    `@ManyToOne(() => Pen) pen!: Pen;`,
    /@JoinColumn\(\[\{ name: "penRow", referencedColumnName: "row" \}, \{ name: "penSeat", .*\n {2}pen!: Pen \| null/,
  ],
  [
    `@Column({ unique: true }) a!: number;`,
    `@Unique("one_$", ["a"]) @Column() a!: number;`,
    /@Unique\("one_T\d+", \["a"/,
  ],
  [
    `@Column({ length: 5 }) a: string = "";`,
    `@Column({ length: 5, nullable: true, type: "varchar" }) a: string | null = "";`,
  ],
  [`@Index() @Column() gone!: number;`, ``, /id!: number;\n\}/],
];

const onServers = [
  [`@Column({ comment: "old" }) a!: number;`, `@Column({ comment: "new" }) a!: number;`],
  [`@Column({ type: "int" }) a!: number;`, `@Column({ type: "bigint" }) a!: string;`],
  [`@Column() a!: Date;`, `@Column({ type: "date" }) a!: string;`],
  [`@Column() a!: string;`, `@Column({ type: "enum", enum: ["x", "y"] }) a!: string;`],
  [`@Column("text") a!: string;`, `@Column("json") a!: unknown;`],
];

const only = {
  sqlite: [[`@Column() a!: string;`, `@Column({ collation: "NOCASE" }) a!: string;`]],
  postgres: [
    ...onServers,
    [`@CreateDateColumn() a!: Date;`, `@CreateDateColumn({ type: "timestamptz" }) a!: Date;`],
    [`@Column("text") a!: string;`, `@Column("text", { array: true }) a!: string[];`],
    [`@Column("uuid") a!: string;`, `@Column("uuid", { generated: "uuid" }) a!: string;`],
    [`@Column() a!: number;`, `@Column({ generated: "increment" }) a!: number;`],
    [`@Generated() @Column() a!: number;`, `@Column() a!: number;`],
    [`@Column() a!: Date;`, `@Column({ default: () => "now()" }) a!: Date;`],
    [`@Column("enum", { enum: Size }) a!: Size;`, `@Column("enum", { enum: Size, enumName: "size" }) a!: Size;`],
    [`@Index() @Column("jsonb") a!: object;`, `@Index({ type: "gin" }) @Column("jsonb") a!: object;`],
  ],
  mariadb: [
    ...onServers,
    [
      `@CreateDateColumn() a!: Date;`,
      `@Column({ type: "datetime", precision: 3, default: () => "CURRENT_TIMESTAMP(3)" }) a!: Date;`,
      /@CreateDateColumn\(\{ precision: 3, default/,
    ],
    [
      `@CreateDateColumn() a!: Date;`,
      `@Column({ type: "timestamp", default: () => "CURRENT_TIMESTAMP" }) a!: Date;`,
      /@CreateDateColumn\(\{ type: "timestamp"/,
    ],
    [`@Column("int") a!: number;`, `@Column({ unsigned: true, type: "int" }) a!: number;`],
    [`@Column({ length: 20 }) a!: string;`, `@Column() a!: string;`],
    [`@Column("text") a!: string;`, `@Column("set", { enum: ["x", "y"] }) a!: ("x" | "y")[];`],
    [`@Index() @Column() a!: string;`, `@Index({ fulltext: true }) @Column() a!: string;`],
  ],
};

/** Whole classes, with `$` for the name. */
const classes = {
  everywhere: [
    [`@Entity() export class $ { @PrimaryColumn() id!: number; }`, `@Entity() export class $ { ${id} }`],
    [
      `@Entity() export class $ { ${id} }`,
      `@Entity() export class $ { @PrimaryColumn({ type: "varchar", length: 9 }) id!: string; }`,
    ],
    ...[
      [``, `@Index("pair_$", ["b", "a"]) `],
      [`@Index("pair_$", ["a"]) `, `@Index("pair_$", ["a", "b"]) `],
      [`@Unique(["a", "b"]) `, `@Unique("pair_$", ["a", "b"]) `],
      [`@Unique(["a", "b"]) `, ``],
    ].map((pair) =>
      pair.map((head) => `@Entity() ${head}export class $ { ${id} @Column() a!: number; @Column() b!: number; }`),
    ),
    ["Column", "PrimaryColumn"].map(
      (name) => `@Entity() export class $ { @PrimaryColumn() a!: number; @${name}() b!: number; }`,
    ),
  ],
  postgres: [
    [`@PrimaryGeneratedColumn() id!: number;`, `@PrimaryGeneratedColumn("uuid") id!: string;`],
    [`@PrimaryGeneratedColumn("uuid") id!: string;`, `@PrimaryGeneratedColumn() id!: number;`],
    [`@PrimaryGeneratedColumn("uuid") id!: string;`, `@PrimaryColumn({ type: "uuid" }) id!: string;`],
    [id, `@PrimaryGeneratedColumn({ primaryKeyConstraintName: "key_$" }) id!: number;`],
  ].map((pair) => pair.map((key) => `@Entity() export class $ { ${key} }`)),
  checks: [
    [``, `@Check("low_$", "a > 1") `],
    [`@Check("low_$", "a > 0") `, `@Check("low_$", "a > 1") `],
    [`@Check("a > 0") `, ``],
  ].map((pair) => [
    ...pair.map((head) => `@Entity() ${head}export class $ { ${id} @Column() a!: number; }`),
    pair[1] ? /a > 1/ : /@Entity\(\) export/,
  ]),
};

const prelude = `
type Brand = string & { readonly brand: unique symbol };
enum Size { S = "s", M = "m" }
const short = { type: "varchar", length: 10 } as const;
const optional = { type: "text", nullable: true } as const;
@Entity()
export class Owner { ${id} }
@Entity()
export class Kennel { ${id} }
@Entity()
export class Pen { @PrimaryColumn() row!: number; @PrimaryColumn() seat!: number; }
`;

describe.each(installedKinds)("on %s", (kind) => {
  test("each fix mends its finding, and together they leave TypeORM nothing to change", async () => {
    const inClass = (line) => `@Entity()\nexport class $ {\n  ${id}\n${line && `  ${line}\n`}}`;
    const cases = [
      ...[...everywhere, ...only[kind]].map(([code, from, result = from]) => [inClass(code), inClass(from), result]),
      ...classes.everywhere,
      ...(classes[kind] ?? []),
      ...(kind === "mariadb" ? [] : classes.checks),
    ].map((parts, index) => parts.map((part) => (typeof part === "string" ? part.replaceAll("$", `T${index}`) : part)));
    const model = (side) => prelude + cases.map((parts) => parts[side]).join("\n\n");
    const project = await bench(kind, { code: model(0), from: model(1) });

    while (project.titles().length > 0) project.fix();
    const fixed = project.text().split(/\n\n(?=@Entity)/);
    cases.forEach(([, from, result = from], index) => expect.soft(fixed[index]).toMatch(result));
    await expectSettled(project);
  }, 120_000);
});
