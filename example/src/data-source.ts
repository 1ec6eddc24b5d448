import "reflect-metadata";
import { DataSource } from "typeorm";
import { Dog } from "./entities/dog";
import { Owner } from "./entities/owner";
import { Toy } from "./entities/toy";
import { Walker } from "./entities/walker";

export const dataSource = new DataSource({
  type: "better-sqlite3",
  database: "kennel.sqlite",
  entities: [Dog, Owner, Toy, Walker],
});
