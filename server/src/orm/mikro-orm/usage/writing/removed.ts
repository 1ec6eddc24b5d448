/** The methods that version 7 removed or renamed. */
import { throughVariables } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import { withoutNullish } from "../../../../model/typing";
import type { UsageContext } from "../../../usage";
import { apiName } from "../../packages";
import { isOrm } from "../api";
import { handleOfType } from "../library";

/** The ORM's methods that have become properties. */
export const getters = new Map([
  ["getSchemaGenerator", "schema"],
  ["getMigrator", "migrator"],
  ["getSeeder", "seeder"],
  ["getEntityGenerator", "entityGenerator"],
]);

/** Each with the ORM's property that has it, and its new name. */
export const renamedMethods = new Map<string, [owner: string, name: string]>([
  ["createSchema", ["schema", "create"]],
  ["updateSchema", ["schema", "update"]],
  ["dropSchema", ["schema", "drop"]],
  ["clearDatabase", ["schema", "clear"]],
  ["refreshDatabase", ["schema", "refresh"]],
  ["createSeeder", ["seeder", "create"]],
  ["createMigration", ["migrator", "create"]],
  ["createInitialMigration", ["migrator", "createInitial"]],
  ["getExecutedMigrations", ["migrator", "getExecuted"]],
  ["getPendingMigrations", ["migrator", "getPending"]],
  ["checkMigrationNeeded", ["migrator", "checkSchema"]],
]);

/** Those with no counterpart that takes the same code, each with what to use. */
export const droppedMethods = new Map([
  ["getKnex", "`em.getKysely()`"],
  ["getKnexQuery", "`toQuery()`"],
  ["loadFile", "`executeDump`"],
]);

/** Which of the ORM's tools a value is: `schema`, `migrator` and so on. */
export function toolOf(context: UsageContext, node: CodeNode): string | undefined {
  const type = withoutNullish(context.typeOf(node));
  if (type.kind === "package-member") return handleOfType(type.owner) === "orm" ? type.name : undefined;
  const name =
    type.kind === "package" ? (apiName(type) ?? (type.module.startsWith("@mikro-orm/") ? type.name : "")) : "";
  if (/(SchemaGenerator|Migrator)$/.test(name)) return name.endsWith("Migrator") ? "migrator" : "schema";
  const value = throughVariables(node);
  const callee = value.kind === "call" && value.callee.kind === "member" ? value.callee : undefined;
  return callee && isOrm(context, callee.of) ? getters.get(callee.name) : undefined;
}
