/** How the databases of some units treat transactions. */
import { around, textAt } from "../../../../flow/tree";
import type { CodeNode } from "../../../../model/code";
import type { UnitModel } from "../../../unit-model";
import type { UsageContext } from "../../../usage";
import type { DriverTransactions } from "../../drivers/driver";
import { driverFor } from "../../drivers/drivers";

/** False if any of them has a database that is not known. */
export function holdsInAll(units: UnitModel[], test: (database: DriverTransactions) => boolean): boolean {
  return units.every(({ info }) => info.dialect !== undefined && test(driverFor(info.dialect).transactions));
}

export function sharesOneConnection(units: UnitModel[]): boolean {
  return holdsInAll(units, ({ hasPool }) => !hasPool);
}

/** The level of a transaction that names none. */
export function defaultLevelOf({ info, environment }: UnitModel): string | undefined {
  const { entries, rest } = environment.options();
  const given = entries.get("isolationLevel");
  if (given) return given.kind === "literal" ? String(given.value) : undefined;
  return info.dialect && !rest ? driverFor(info.dialect).transactions.defaultLevel : undefined;
}

/** Whether the file makes a data source that is no unit's, and so may be on any database. */
export function hasStrayDataSource(context: UsageContext): boolean {
  const { code, units } = context;
  if (!/new\s+DataSource\b/.test(code.text)) return false;
  return !units.some((unit) => unit.definitions().some(({ at }) => at.file === code.file));
}

/** Code that asks which database it is on may be meant for one that no data source in sight has. */
export function mayBeForOtherDatabase(context: UsageContext, node: CodeNode): boolean {
  let outermost = node;
  for (let each = around(node, "function"); each; each = around(each, "function")) outermost = each;
  const asks = /sqlite|postgres|mysql|mariadb|driver|dialect|db_?type|options\.type/i;
  return asks.test(textAt(context.code, outermost.at)) || hasStrayDataSource(context);
}
