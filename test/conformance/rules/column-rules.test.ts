import { testColumns } from "../../support/column-cases";

const mistake = (body, finding, trouble, fixes, more = {}) => ({ body, finding, trouble, fixes, ...more });
const addNull = "Add `| null` to the type of `x`";
const clock = "Use the database's CURRENT_TIMESTAMP";
const unsupported = /DataTypeNotSupportedError/;
const pending = /pending: /;
const size = 'export enum $Size { S = "s", L = "l" }';
const cat = (options) =>
  `@Entity() export class $Cat { @PrimaryGeneratedColumn() id!: number; @Column("enum", { ${options} }) x!: string; }`;

// prettier-ignore
testColumns("column rules on SQLite", "sqlite", [
  mistake("@Column({ nullable: true }) x!: string;", "warning column-nullability-mismatch: string", /loads object null/,
    { [addNull]: '{ nullable: true, type: "varchar" }) x!: string | null', "Make the column NOT NULL": "@Column() x" }, { saves: null }),
  mistake("@Column({ default: null }) x?: boolean;", "hint column-nullability-mismatch: boolean", /loads object null/,
    { [addNull]: 'type: "boolean"' }, { saves: null }),
  mistake('@Column("text") x!: string | null;', "warning column-nullability-mismatch: string | null", /NOT NULL/,
    { "Make the column nullable": "nullable: true", "Remove `null` from the type of `x`": "x!: string;" }, { saves: null }),
  mistake('@Column("date") x!: Date;', "warning column-type-mismatch: Date", /loads string/,
    { "Type `x` as `string`": "x!: string", "Set the column type to datetime": '@Column("datetime") x' }, { saves: new Date() }),
  mistake('@Column("simple-array") x!: number[];', "warning column-type-mismatch: number[]", /loads object 1,2/,
    { "Type `x` as `string[]`": "x!: string[]", "Set the column type to simple-json": '"simple-json"' }, { saves: [1, 2] }),
  mistake('@Column({ type: "enum", enum: ["a"] }) x!: string;', 'error column-type-not-supported: "enum"', unsupported,
    { "Set the column type to simple-enum": 'type: "simple-enum"' }),
  mistake('@Column("VARCHAR(40)" as "text") x!: string;', 'error column-type-not-supported: "VARCHAR(40)"', unsupported,
    { "Set the column type to varchar": '@Column("varchar", { length: 40 })' }),
  mistake("@Column(() => $Stamps) stamps!: $Stamps;", 'error column-type-not-supported: "timestamptz"', unsupported, { "Set the column type to datetime": '"datetime"' },
    { above: 'class $Stamps { @CreateDateColumn({ type: "timestamptz" }) at!: Date; }' }),
  mistake("@Column() x!: bigint;", "error column-type-not-supported: bigint", unsupported,
    { "Set the column type to bigint, with a transformer": "BigInt(value)" }, { saves: 5n }),
  mistake("@Column() x!: Uint8Array;", "error column-type-not-supported: Uint8Array", unsupported, { "Set the column type to blob": '"blob"' }),
  mistake("@Column() x!: $Home;", "error column-type-not-supported: $Home", unsupported,
    { "Embed the columns of `$Home`": "@Column(() => $Home)", "Set the column type to simple-json": "simple-json" },
    { above: "class $Home { @Column() city!: string; }" }),
  mistake("@Column() x!: null;", "error column-type-undefined: Column", /ColumnTypeUndefinedError/, {}),
  mistake('@Column({ default: "CURRENT_TIMESTAMP" }) x!: Date;', 'warning default-sql-as-string: "CURRENT_TIMESTAMP"', /Invalid Date|loads string/,
    { [clock]: '() => "CURRENT_TIMESTAMP"' }, { saves: "default" }),
  mistake(`@Column({ default: "datetime('now')" }) x!: Date;`, `error default-sql-as-string: "datetime('now')"`, /syntax error/, { [clock]: "() =>" }),
  mistake("@Column({ length: 4 }) x!: number;", "error length-not-supported: 4", /does not support length/, { "Remove `length`": "@Column() x" }),
  mistake('@Column("decimal", { scale: 2 }) x!: number;', "warning scale-without-precision: 2", pending, { "Add `precision: 12`": "precision: 12" }),
  mistake("@PrimaryColumn({ nullable: true }) x!: string;", "error primary-column-nullable: true", /CannotBeNullable/, { "Remove `nullable`": "@PrimaryColumn() x" }),
], [
  '@Column("bigint") a!: number; @Column("bigint") b!: string; @Column({ type: "text", length: 9 }) c!: string; @Column() d!: Buffer;',
  '@Column("json", { nullable: true }) a!: any; @DeleteDateColumn() b!: Date | null; @Column("simple-enum") c!: string;',
  '@Column("date") a!: Date | string; @Column("text") b!: string & { brand: 1 }; @Column({ default: "localtime" }) c!: string;',
  '@Column("date", { nullable: true, transformer: { to: (v: Date) => v, from: (v: string) => new Date(v) } }) x!: Date;',
  '@Column("timestamp") upId!: number; @ManyToOne(() => $) up!: any;',
]);

// prettier-ignore
testColumns("column rules without emitted metadata", "sqlite", [
  mistake("@Column() x!: string;", "error column-type-undefined: Column", /ColumnTypeUndefinedError/,
    { "Set the column type to varchar": '"varchar"', "Set the column type to text": '"text"' }),
], ['@Column("text") x!: string; @CreateDateColumn() at!: Date; @VersionColumn() version!: number;'], {
  "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, target: "ES2021", experimentalDecorators: true } }),
});

// prettier-ignore
testColumns("column rules on PostgreSQL", "postgres", [
  mistake('@Column("bigint") x!: number;', "warning numeric-read-as-string: number", /loads string 5/,
    { "Type `x` as `string`": "x!: string", "Convert with `Number` in a transformer": "Number(value)" }, { saves: 5 }),
  mistake('@Column("text") x!: string[];', "warning column-type-mismatch: string[]", /loads string/,
    { "Type `x` as `string`": "x!: string;", "Add `array: true`": "array: true" }, { saves: ["a"] }),
  mistake('@Column("int", { array: true, default: [1] }) x!: number;', "warning column-type-mismatch: number", /loads object/,
    { "Type `x` as `number[]`": "x!: number[]" }, { saves: "default" }),
  mistake('@Column("datetime") x!: Date;', 'error column-type-not-supported: "datetime"', unsupported, { "Set the column type to timestamp": '("timestamp")' }),
  mistake("@Column() x!: Buffer;", "error column-type-not-supported: Buffer", unsupported, { "Set the column type to bytea": "bytea" }),
  mistake(`@Column("jsonb", { default: '{"a":[1,null]}' }) x!: object;`, `warning default-never-settles: '{"a":[1,null]}'`, pending,
    { "Write the default as data": "default: { a: [1, null] }" }),
  mistake(`@Column("jsonb", { default: () => "'[]'::jsonb" }) x!: object;`, `warning default-never-settles: () => "'[]'::jsonb"`, pending,
    { "Write the default as data": "default: []" }),
  mistake('@Column("text", { array: true, default: () => "ARRAY[]::text[]" }) x!: string[];', 'warning default-never-settles: () => "ARRAY[]::text[]"', pending,
    { "Remove the cast": "default: []" }),
  mistake(`@Column({ default: () => "'a'::character varying" }) x!: string;`, `warning default-never-settles: () => "'a'::character varying"`, pending,
    { "Remove the cast": 'default: "a"' }),
  mistake('@Column({ default: "Pet::Dog" }) x!: string;', 'warning default-never-settles: "Pet::Dog"', pending, {}),
  mistake('@Column("decimal", { precision: 5, scale: 2, default: 1.25 }) x!: string;', "warning default-never-settles: 1.25", pending,
    { "Write the default as SQL": '() => "1.25"' }),
  mistake('@Column({ default: "CURRENT_TIMESTAMP" }) x!: Date;', 'error default-sql-as-string: "CURRENT_TIMESTAMP"', /invalid input syntax/, { [clock]: "() =>" }),
  mistake('@Column({ default: "now()" }) x!: Date;', 'warning default-sql-as-string: "now()"', pending, { [clock]: "() =>" }),
  mistake('@Column("uuid", { default: "gen_random_uuid()" }) x!: string;', 'error default-sql-as-string: "gen_random_uuid()"', /invalid input syntax/,
    { "Generate a UUID for each row": 'generated: "uuid"' }),
  mistake("@Column({ default: new Date() }) x!: Date;", "warning default-evaluated-once: new Date()", pending, { [clock]: "() =>" }),
  mistake('@Column("enum") x!: $Size;', 'error enum-values-missing: "enum"', /missing "enum"/, { "Take the values from `$Size`": "enum: $Size" }, { above: size }),
  mistake('@Column("simple-enum") x!: "a" | "b";', 'error enum-values-missing: "simple-enum"', /TypeError/,
    { "Take the values from the property's type": 'enum: ["a", "b"]' }),
  mistake('@Column("enum", { enum: ["a"], enumName: "$_x_enum" }) x!: string;', 'warning enum-name-equals-default: "$_x_enum"', pending,
    { "Remove `enumName`": '{ enum: ["a"] }' }),
  mistake('@Column("enum", { enum: ["a"], enumName: "$_cat_x_enum" }) x!: string;', 'hint enum-name-shared: "$_cat_x_enum"', /^twice: CREATE TYPE \S+$/,
    { "Give the column an enum type of its own": '{ enum: ["a"] }' }, { above: cat('enum: ["a"]') }),
  mistake('@Column("enum", { enum: ["b"], enumName: "$_cat_x_enum" }) x!: string;', 'warning enum-name-shared: "$_cat_x_enum"', /pending: |QueryFailedError/,
    { "Give the column an enum type of its own": '{ enum: ["b"] }' }, { above: cat('enum: ["a"]') }),
  mistake('@Column("text", { length: 9 }) x!: string;', "error length-not-supported: 9", /does not support length/,
    { "Set the column type to varchar": '"varchar", { length: 9 }', "Remove `length`": '@Column("text") x' }),
  mistake('@Column("numeric", { scale: 2 }) x!: string;', "warning scale-without-precision: 2", pending, { "Add `precision: 12`": "precision: 12" }),
  mistake("@Column({ primary: true, nullable: true }) x!: string;", "warning primary-column-nullable: true", pending, { "Remove `nullable`": "{ primary: true }" }),
  mistake('@Column({ asExpression: "id + 1" }) x!: number;', 'error computed-column-not-stored: "id + 1"', /only STORED/, { "Make the column STORED": '"STORED"' }),
], [
  '@Column("float", { default: 1.25 }) a!: number; @Column("numeric", { default: -1.5 }) b!: string; @Column("numeric", { default: 2 }) c!: string;',
  `@Column("jsonb", { default: () => "'{}'" }) a!: object; @Column({ default: () => "'a:b'" }) b!: string;`,
  '@Column("enum", { enum: ["a"], enumName: "$_kind" }) a!: string; @Column("enum", { enum: ["a"], enumName: "$_kind" }) b!: string;',
  '@Column("numeric", { array: true }) a!: number[]; @Column({ length: 9 }) b!: string;',
]);

// prettier-ignore
testColumns("column rules on MariaDB", "mariadb", [
  mistake('@Column("decimal", { precision: 5, scale: 2 }) x!: number;', "warning numeric-read-as-string: number", /loads string 1.50/,
    { "Type `x` as `string`": "x!: string", "Convert with `Number` in a transformer": "Number(value)" }, { saves: 1.5 }),
  mistake('@Column("tinyint") x!: boolean;', "warning column-type-mismatch: boolean", /loads number 1/,
    { "Type `x` as `number`": "x!: number", "Set the column type to boolean": '"boolean"' }, { saves: true }),
  mistake('@Column("timestamptz") x!: Date;', 'error column-type-not-supported: "timestamptz"', unsupported, { "Set the column type to datetime": "datetime" }),
  mistake('@Column("decimal", { precision: 5, scale: 2, default: "1.5" }) x!: string;', 'warning default-never-settles: "1.5"', pending,
    { "Write the default as 1.50": '"1.50"' }),
  mistake('@Column({ precision: 3, default: "now()" }) x!: Date;', 'error default-sql-as-string: "now()"', /Invalid default/, { [`${clock}(3)`]: "TIMESTAMP(3)" }),
  mistake("@Column({ default: new Date() }) x!: Date;", "error default-evaluated-once: new Date()", /SQL syntax/, { [clock]: "() =>" }),
  mistake('@Column("enum", { enumName: "size" }) x!: $Size;', 'error enum-values-missing: "enum"', /SQL syntax/,
    { "Take the values from `$Size`": "enum: $Size" }, { above: size }),
  mistake('@Column("uuid", { length: 36 }) x!: string;', "error length-not-supported: 36", /does not support length/, { "Remove `length`": '@Column("uuid") x' }),
  mistake('@Column("decimal", { scale: 2 }) x!: string;', "warning scale-without-precision: 2", pending, { "Add `precision: 12`": "precision: 12" }),
], [
  '@Column("decimal", { precision: 5, scale: 2, default: 1.5 }) a!: string; @Column() b!: Buffer; @Column("bool") c!: boolean;',
]);
