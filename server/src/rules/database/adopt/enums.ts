/** New values for a TypeScript enum, where every column that has its values has gained the same ones. */
import { enumValuesOf } from "../../../diff/columns";
import { liveTableOf } from "../../../diff/differences";
import { checkedValues, impliedValues } from "../../../diff/enum-checks";
import { sameList } from "../../../model/names";
import { pascalCase, wordsOf } from "../../../generate/words";
import type { Fix } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import type { ColumnAdoption } from "../../../orm/adopter";
import { allEntities } from "../../../orm/entities";
import { offer, type RuleContext } from "../../rule";
import type { Scope } from "./scope";

export function extendEnum(
  { adopter, shared, implied: table }: Scope,
  { property, implied, actual }: ColumnAdoption,
): Fix[] {
  const declared = adopter.enumOf(property);
  const [before, after] = [ifKnown(implied.enum)?.values, actual.enum?.values];
  if (!declared || !before || !after || !before.every((value) => after.includes(value))) return [];
  if (shared(liveValues).get(keyOf(before))?.size !== 1) return [];
  const added = after.filter((value) => !before.includes(value));
  // New members go last, and their order may count.
  if (added.length === 0 || (table.leeway?.ordersEnums && !sameList([...before, ...added], after))) return [];
  const members = added.map((value): [string, string] => [memberName(value, declared.names, before), value]);
  const names = [...declared.names, ...members.map(([name]) => name)];
  if (new Set(names).size < names.length) return [];
  return offer(`Add ${added.join(", ")} to the enum ${declared.ref.name}`, [
    { kind: "extend-enum", enum: declared.ref, members },
  ]);
}

function keyOf(values: string[]): string {
  return JSON.stringify(values.toSorted());
}

/** For each list of values in the code, the lists that its columns have. Equal lists may be one enum, so they count as one. */
function liveValues({ unit, database }: RuleContext): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const table of allEntities(unit).flatMap(unit.tablesOf)) {
    const live = liveTableOf(table, database!);
    for (const column of table.columns) {
      const values = impliedValues(column, table, database!);
      const actual = values && live && database!.column(live, ifKnown(column.name) ?? "");
      if (!actual) continue;
      const lists = found.get(keyOf(values)) ?? new Set();
      found.set(
        keyOf(values),
        lists.add(keyOf(enumValuesOf(actual, live, database!) ?? checkedValues(actual.name, live, database!) ?? [])),
      );
    }
  }
  return found;
}

/** In the style of the members that are there. */
function memberName(value: string, names: string[], values: string[]): string {
  if (names.every((name) => values.includes(name)) && /^\p{L}/u.test(value)) return value;
  const words = wordsOf(value);
  const isShouted = names.every((name) => name === name.toUpperCase()) && /^\p{L}/u.test(words[0] ?? "");
  return isShouted ? words.join("_").toUpperCase() : pascalCase(words);
}
