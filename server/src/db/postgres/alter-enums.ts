/** What happens to enum types, which belong to no one table. */
import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Step } from "../../model/migration";
import type { Column, Table } from "../../model/schema";
import type { Transition } from "../alter";
import { qualifiedKey } from "../../model/names";
import { addedColumns, alteredColumns } from "../alter-changes";
import type { EnumType } from "../ddl";
import { ddl } from "./ddl";
import { quote } from "./names";

const { literal, qualified } = ddl;

export interface EnumSteps {
  first: Step[];
  last: Step[];
  /** Whether a column gets there by a change to its type, with none of its own. */
  follows(before: Column, after: Column): boolean;
}

function typeOf(column: Column | undefined): EnumType | undefined {
  return column?.enum?.name === undefined ? undefined : (column.enum as EnumType);
}

function typesIn(columns: Column[]): Map<string, EnumType> {
  return new Map(columns.flatMap((column) => typeOf(column) ?? []).map((type) => [qualifiedKey(type), type]));
}

export function enumSteps(transition: Transition): EnumSteps {
  const { live, before, after, changed, created } = transition;
  const columnsOf = (tables: Table[]): Column[] => tables.flatMap(({ columns }) => columns);
  const local = (type: EnumType): EnumType =>
    type.schema === live.defaultSchema ? { ...type, schema: undefined } : type;
  const usedAtFirst = new Set([...typesIn(columnsOf(live.tables)).values()].map(local).map(qualifiedKey));
  const unused = (live.enums ?? []).map(local).filter((type) => !usedAtFirst.has(qualifiedKey(type)));
  const spare = new Map(unused.map((type) => [qualifiedKey(type), type]));
  const existing = new Map([...spare, ...typesIn(columnsOf(before))]);
  const usedAfter = typesIn(columnsOf(after));
  const altered = changed.flatMap(alteredColumns).filter((it) => !isDeepStrictEqual(it.before.enum, it.after.enum));
  const arriving = [...columnsOf(created), ...changed.flatMap(addedColumns), ...altered.map((it) => it.after)];
  const staying = columnsOf(after.filter(({ kind }) => kind === "table")).filter((it) => !arriving.includes(it));

  const first: Step[] = [];
  const last: Step[] = [];
  const followed = new Set<string>();
  const renamed = new Set<string>();
  const isLeft = (key: string): boolean => !usedAfter.has(key) && !spare.has(key) && !renamed.has(key);

  for (const [key, type] of typesIn(arriving)) {
    if (type.values.length === 0) continue;
    const comers = altered.filter((it) => typeOf(it.after) && qualifiedKey(typeOf(it.after)!) === key);
    const former = comers.flatMap((it) => typeOf(it.before) ?? []);
    const old = existing.get(key) ?? former.find((it) => it.schema === type.schema && isLeft(qualifiedKey(it)));
    if (!old) {
      first.push(ddl.createEnum!(type));
      continue;
    }
    const isOwn = former.some((it) => qualifiedKey(it) === qualifiedKey(old));
    if (!isOwn && type.values.every((value) => old.values.includes(value)) && !spare.has(key)) continue;
    if (qualifiedKey(old) !== key) {
      first.push(`ALTER TYPE ${qualified(old)} RENAME TO ${quote(type.name)}`);
      renamed.add(qualifiedKey(old));
    }
    const rename = comers.find(({ renamedValue }) => renamedValue)?.renamedValue;
    if (rename)
      first.push(`ALTER TYPE ${qualified(type)} RENAME VALUE ${literal(rename.from)} TO ${literal(rename.to)}`);
    const values = old.values.map((value) => (value === rename?.from ? rename.to : value));
    const kept = type.values.filter((value) => values.includes(value));
    const added = type.values.filter((value) => !values.includes(value));
    if (isDeepStrictEqual(kept, values) && !usesAny(transition, added)) {
      first.push(...addValues(type, values));
      followed.add(`${qualifiedKey(old)}${key}`);
      continue;
    }
    const hash = createHash("sha256").update(key + JSON.stringify(values));
    const aside = { schema: type.schema, name: `${type.name.slice(0, 12)}_old_${hash.digest("hex").slice(0, 8)}` };
    first.push(`ALTER TYPE ${qualified(type)} RENAME TO ${quote(aside.name)}`, ddl.createEnum!(type));
    const note = `Other columns use the type \`${type.name}\` as it was. They keep it, as \`${aside.name}\`.`;
    last.push(typesIn(staying).has(key) ? { note } : `DROP TYPE ${qualified(aside)}`);
  }
  for (const [key, type] of existing) if (isLeft(key)) last.push(`DROP TYPE ${qualified(type)}`);

  function follows(from: Column, to: Column): boolean {
    const [a, b] = [typeOf(from), typeOf(to)];
    return !!a && !!b && !from.array === !to.array && followed.has(`${qualifiedKey(a)}${qualifiedKey(b)}`);
  }
  return { first, last, follows };
}

/** From the last to the first, so that each has its neighbour. */
function addValues(type: EnumType, present: string[]): string[] {
  return type.values
    .map((value, index) => ({ value, next: type.values[index + 1] }))
    .filter(({ value }) => !present.includes(value))
    .reverse()
    .map(({ value, next }) => {
      const place = next === undefined ? "" : ` BEFORE ${literal(next)}`;
      return `ALTER TYPE ${qualified(type)} ADD VALUE ${literal(value)}${place}`;
    });
}

/** An added value cannot be used until its transaction ends, where that of a new type can. */
function usesAny({ changed, created, before, after }: Transition, values: string[]): boolean {
  const converts = changed.flatMap(alteredColumns).some((it) => it.after.enum && !it.before.enum);
  const hasViews = [...before, ...after].some(({ definition }) =>
    values.some((it) => definition?.includes(literal(it))),
  );
  const texts = [...created, ...changed.map((change) => change.after)].flatMap(({ columns, checks, indexes }) => [
    ...columns.flatMap((column) => [column.default, column.computed?.expression]),
    ...checks.map(({ expression }) => expression),
    ...indexes.map(({ where }) => where),
  ]);
  const isIn = (text: string | undefined, value: string): boolean =>
    !!text && (text.includes(literal(value)) || (text.includes("{") && text.includes(value)));
  return values.some((value) => converts || hasViews || texts.some((text) => isIn(text, value)));
}
