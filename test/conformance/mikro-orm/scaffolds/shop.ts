/** A model in which a row is hard to save. */
export const shop = `import { randomUUID } from "node:crypto";
export enum Size { Small = "s", Large = "l" }
enum Rank { Low = 1, High = 2 }

@Embeddable() export class Place {
  @Property({ length: 3 }) zip!: string;
  @Property({ nullable: true }) street?: string;
}

@Entity({ abstract: true }) export abstract class Stamped {
  @PrimaryKey({ type: "uuid" }) id: string = randomUUID();
  @Property() createdAt: Date = new Date();
  @Property({ version: true }) version!: number;
}

export const Country = new EntitySchema<{ code: string }>({
  name: "Country",
  properties: { code: { type: "string", length: 12, primary: true } },
});

export const Coupon = defineEntity({ name: "Coupon", properties: (p) => ({
  id: p.bigint().primary(),
  code: p.string().unique(),
  size: p.enum(() => Size),
  country: () => p.manyToOne(Country),
}) });

@Entity() export class Passport {
  @PrimaryKey() id!: number;
  @Property() private secret!: string;
}

@Entity() export class Customer extends Stamped {
  @Property({ length: 20, unique: true }) email!: string;
  @Property({ lazy: true }) password!: string;
  @Property() name: string;
  @Embedded(() => Place) home!: Place;
  @Embedded(() => Place, { object: true }) work!: Place;
  @ManyToOne(() => Country, { mapToPk: true }) country!: string;
  @OneToOne(() => Passport) passport!: Passport;
  @OneToMany(() => Order, (order) => order.buyer) orders = new Collection<Order>(this);
  constructor(name: string) { super(); this.name = name; }
}

@Entity() export class Order {
  @PrimaryKey() year!: number;
  @PrimaryKey({ length: 10 }) serial!: string;
  @Enum(() => Size) size!: Size;
  @Enum(() => Rank) rank!: Rank;
  @Property({ type: "decimal", precision: 3, scale: 2 }) rate!: string;
  @Property({ type: "string[]" }) tags!: string[];
  @Property({ type: "json" }) extras!: { wrap: boolean };
  @Property({ default: 3 }) days!: number;
  @ManyToOne(() => Customer) buyer!: Customer;
  @ManyToOne(() => Customer, { ref: true }) payer!: Ref<Customer>;
}

@Entity({ discriminatorColumn: "kind" }) export class Product {
  @PrimaryKey() id!: number;
  @Property({ length: 5 }) title!: string;
}
@Entity() export class Book extends Product { @Property() pages!: number; }

@Entity() export class Line {
  @ManyToOne(() => Order, { primary: true }) order!: Order;
  @ManyToOne(() => Book, { primary: true }) book!: Book;
  @Property({ type: "smallint" }) amount!: number;
}

@Entity({ expression: "select code from country" }) export class Code { @Property() code!: string; }
`;
