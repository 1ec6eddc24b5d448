/** Foreign keys: their names and rules, and those that are declared without a relation. */
import type { EntityDraft } from "../../../model/draft";
import type { ForeignKey, ReferentialAction, Table } from "../../../model/schema";
import { arrow, decorator, named, object, verbatim, type Value } from "../../print/code";
import type { Placed } from "./constraints";
import { propertyOf, unlessUsual } from "../../print/drafts";
import { type PrintContext } from "./context";
import type { Plan } from "./plan";
import { type Target } from "./target";

/**
 * TypeORM names every key, and rebuilds an SQLite table in whose text it does not find that name. But it hands the
 * options of `@ForeignKey` on to the key, so that one key can have a naming strategy that gives no name.
 */
export const unnamedKey = {
  name: "unnamed",
  remark: "TypeORM finds no names on these keys, and would rebuild the table to give them its own.",
  value: object({ namingStrategy: object({ foreignKeyName: arrow("", verbatim("undefined")) }) })!,
};

export function keyRules(key: ForeignKey, implied: ReferentialAction | undefined): Record<string, Value | undefined> {
  const rule = (action: ReferentialAction): Value | undefined => {
    if (action === implied) return undefined;
    // TypeORM's types spell this rule "DEFAULT", but it copies the text into SQL as it is.
    return { kind: "string", text: action, unchecked: action === "SET DEFAULT" };
  };
  return { onDelete: rule(key.onDelete), onUpdate: rule(key.onUpdate), deferrable: key.deferrable };
}

export function chosenKeyName(
  name: string | undefined,
  key: ForeignKey,
  table: Table,
  target: Target,
): string | undefined {
  if (name === undefined) return undefined;
  return unlessUsual(name, target.name("foreignKeyName", table.name, key.columns, key.target.name, key.target.columns));
}

/** The properties that a key refers to. Undefined when that is the target's sole primary key, which needs no saying. */
export function referencedProperties({ target: { columns } }: ForeignKey, entity: EntityDraft): string[] | undefined {
  const isSoleKey = columns.length === 1 && entity.identity.length === 1 && columns[0] === entity.identity[0];
  return isSoleKey ? undefined : columns.map((name) => propertyOf(entity, name));
}

export function foreignKeysOf(plan: Plan, context: PrintContext): Placed[] {
  const { entity, reading } = plan;
  if (!plan.hasForeignKeyDecorator) return [];
  return [...plan.detached, ...entity.plainKeys].flatMap(({ key, target }): Placed[] => {
    if (target === undefined) return [];
    const name = reading.keyName(key);
    const isUnnamed = name === undefined && plan.unsynchronized === undefined;
    const said = { name: chosenKeyName(name, key, entity.table, context.target), ...keyRules(key, "NO ACTION") };
    const nameless = isUnnamed ? named(unnamedKey.name) : undefined;
    const options = object(said) ? object({ "...": nameless, ...said }) : nameless;
    const thunk = arrow("", named(target));
    const referenced = referencedProperties(key, context.entity(target));
    if (key.columns.length === 1)
      return [{ column: key.columns[0], decorator: decorator("ForeignKey", thunk, referenced?.[0], options) }];
    const own = key.columns.map((column) => propertyOf(entity, column));
    return [{ decorator: decorator("ForeignKey", thunk, own, referenced, options) }];
  });
}
