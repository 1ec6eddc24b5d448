/** A project whose data source names a PostgreSQL server, with one column that `shopSchema` lacks. */
export const shop = (url: string) => ({
  "package.json": JSON.stringify({ name: "shop", dependencies: { typeorm: "1.1.4" } }),
  "src/data-source.ts": `import { DataSource } from "typeorm";
import { Product } from "./product";
export const shop = new DataSource({ type: "postgres", url: ${JSON.stringify(url)}, entities: [Product] });
`,
  "src/product.ts": `import { Column, Entity, PrimaryGeneratedColumn } from "typeorm";
import { currency } from "money-settings";

@Entity("products")
export class Product {
  @PrimaryGeneratedColumn() id!: number;
  @Column("text") titel!: string;
  @Column("text", { default: currency }) currency!: string;
}
`,
});

export const shopSchema = `
  CREATE TABLE products (id serial PRIMARY KEY, title text NOT NULL, currency text NOT NULL);
  CREATE SCHEMA billing;
  CREATE TABLE billing.payments (id int, year int) PARTITION BY LIST (year);
  CREATE TABLE billing.payments_2025 PARTITION OF billing.payments FOR VALUES IN (2025);
  CREATE TABLE billing.payments_2026 PARTITION OF billing.payments FOR VALUES IN (2026);
`;
