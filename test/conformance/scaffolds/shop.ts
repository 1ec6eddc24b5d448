/** A model in which a row is hard to save. Every column names its type, since not every runner emits metadata. */
export function shop(dialect) {
  const enumType = dialect === "sqlite" ? "simple-enum" : "enum";
  const [moment, bytes] = dialect === "postgres" ? ["timestamptz", "bytea"] : ["datetime", "blob"];
  const exact = dialect === "sqlite" ? "number" : "string";
  return `import {
  BeforeInsert, ChildEntity, Column, CreateDateColumn, DeleteDateColumn, Entity, ForeignKey, Index, JoinColumn,
  ManyToOne, OneToMany, OneToOne, PrimaryColumn, PrimaryGeneratedColumn, TableInheritance, VersionColumn, ViewColumn,
  TreeLevelColumn, ViewEntity, type Relation,
} from "typeorm";

export enum Size { Small = "s", Large = "l" }
enum Rank { Low = "low" }
type Tone = "warm" | "cold";

export class Address {
  @Column({ type: "varchar", length: 3 }) zip!: string;
  @Column({ type: "varchar", nullable: true }) street?: string;
}

export abstract class Stamped {
  @PrimaryGeneratedColumn("uuid") id!: string;
  @CreateDateColumn() createdAt!: Date;
  @DeleteDateColumn() deletedAt!: Date | null;
  @VersionColumn() version!: number;
}

@Entity()
export class Country {
  @PrimaryColumn({ type: "varchar", length: 12 }) code!: string;
}

@Entity()
export class Passport {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: "varchar" }) private secret!: string;
  @TreeLevelColumn() depth!: number;
}

@Entity()
export class Customer extends Stamped {
  @Column({ type: "varchar", length: 20, unique: true }) email!: string;
  @Index({ unique: true }) @Column({ type: "int" }) number!: number;
  @Column({ type: "varchar", select: false }) password!: string;
  @Column({ type: "varchar" }) name!: string;
  @Column(() => Address) home!: Address;
  @ManyToOne(() => Country, { nullable: false }) country!: Relation<Country>;
  @OneToOne(() => Passport, { nullable: false }) @JoinColumn() passport!: Relation<Passport>;
  @OneToMany(() => Order, (order) => order.buyer) orders!: Order[];
  @BeforeInsert() shout() { this.name = this.name.toUpperCase(); }
}

@Entity()
export class Order {
  @PrimaryColumn({ type: "int" }) year!: number;
  @PrimaryColumn({ type: "varchar", length: 10 }) serial!: string;
  @Column({ type: "${enumType}", enum: Size }) size!: Size;
  @Column({ type: "${enumType}", enum: Rank }) rank!: Rank;
  @Column({ type: "${enumType}", enum: ["new", "paid"] }) state!: "new" | "paid";
  @Column({ type: "varchar" }) tone!: Tone;
  @Column({ type: "decimal", precision: 3, scale: 2 }) rate!: ${exact};
  @Column({ type: "bigint" }) cents!: ${exact};
  @Column({ type: "boolean" }) gift!: boolean;
  @Column({ type: "date" }) due!: string;
  @Column({ type: "${moment}" }) placedAt!: Date;
  @Column({ type: "${bytes}" }) receipt!: Buffer;
  @Column({ type: "simple-json" }) extras!: { wrap: boolean };
  @Column({ type: "simple-array" }) tags!: string[];
  @Column({ type: "int", default: 3 }) days!: number;
  @Column({ type: "varchar", length: 12 }) @ForeignKey(() => Country) origin!: string;
  @ManyToOne(() => Customer, (customer) => customer.orders, { nullable: false }) buyer!: Relation<Customer>;
  @ManyToOne(() => Customer, { nullable: false, lazy: true }) payer!: Promise<Customer>;
}

@Entity()
@TableInheritance({ column: { type: "varchar", name: "kind" } })
export class Product {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ type: "varchar", length: 5 }) title!: string;
}

@ChildEntity()
export class Book extends Product {
  @Column({ type: "int" }) pages!: number;
}

@Entity()
export class Line {
  @PrimaryColumn({ type: "int" }) orderYear!: number;
  @PrimaryColumn({ type: "varchar", length: 10 }) orderSerial!: string;
  @PrimaryColumn({ type: "int" }) bookId!: number;
  @ManyToOne(() => Order) order!: Relation<Order>;
  @ManyToOne(() => Book) book!: Relation<Book>;
  @Column({ type: "smallint" }) amount!: number;
}

@ViewEntity({ expression: "SELECT code FROM country" })
export class Code {
  @ViewColumn() code!: string;
}
`;
}

export const shopEntities = ["Country", "Passport", "Customer", "Order", "Product", "Book", "Line", "Code"];
