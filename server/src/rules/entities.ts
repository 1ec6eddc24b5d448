export * from "../orm/entities";
