/** What a migration needs beside tables and views: schemas, extensions, and the ORM's own records. */
import { qualifiedKey } from "../model/names";
import { knownPartOf } from "../db/ddl-known";
import { enumTypesOf } from "../db/ddl-script";
import type { LiveDatabase } from "../diff/live";
import type { Column, ImpliedTable, Omission, Table } from "../model/schema";
import type { UnitModel } from "../orm/unit-model";
import { type FormerNames, localTable } from "./names";
import type { Leg } from "./transition";
import type { ViewPlan } from "./views";

export interface SupportInputs {
  unit: UnitModel;
  database: LiveDatabase;
  /** Under the code's names. */
  tables: ImpliedTable[];
  former: FormerNames;
  forth: Leg;
  views: ViewPlan;
  renamed(table: Table): Table;
}

export interface SupportSteps {
  first: string[];
  records: { up: string[]; down: string[] };
  omissions: Omission[];
}

export function supportSteps(inputs: SupportInputs): SupportSteps {
  const { unit, database, former, forth, views, renamed } = inputs;
  const { schema, dialect } = database;
  const { ddl } = dialect;
  const known = new Map(
    knownPartOf(inputs.tables).tables.map((table) => [qualifiedKey(localTable(table, schema)), table]),
  );
  /** Some columns of a table as the code has them, since the ORM's records hold the code's own text. */
  function inCode(table: Table, columns: Column[]): Table[] {
    const moved = renamed({ ...table, columns });
    const own = known.get(qualifiedKey(moved)) ?? known.get(qualifiedKey({ name: moved.name }));
    const isMeant = ({ name }: Column): boolean => moved.columns.some((column) => column.name === name);
    return own ? [{ ...own, columns: own.columns.filter(isMeant) }] : [];
  }

  const whole = [...forth.created, ...views.made].flatMap((table) => inCode(table, table.columns));
  const arriving = forth.changed.flatMap(({ after, columns, added }) => {
    const renewed = columns.filter(
      (it) => it.after?.type !== it.before?.type || it.after?.default !== it.before?.default,
    );
    const parts = inCode(
      after,
      renewed.flatMap((it) => it.after ?? []),
    );
    return parts.map((table) => ({ ...table, exclusions: added.exclusions }));
  });
  const { extensions, omissions } = unit.supportFor([...whole, ...arriving], ddl);

  const computed = (columns: (Column | undefined)[]): Column[] => columns.flatMap((it) => (it?.computed ? [it] : []));
  const changes = new Map(forth.changed.map((change) => [qualifiedKey(change.before), change]));
  const moved = new Set([...former.tables.values(), ...former.columns.keys()].map(qualifiedKey));
  const gone = [...views.replaced];
  const come = [...whole];
  for (const live of schema.tables.filter((it) => moved.has(qualifiedKey(it)) || changes.has(qualifiedKey(it)))) {
    const { after = live, columns = [] } = changes.get(qualifiedKey(live)) ?? {};
    const recomputed = columns.filter((it) => it.before?.computed !== it.after?.computed);
    const isMoved = moved.has(qualifiedKey(live));
    gone.push({ ...live, columns: computed(isMoved ? live.columns : recomputed.map((it) => it.before)) });
    come.push(...inCode(after, computed(isMoved ? after.columns : recomputed.map((it) => it.after))));
  }
  const exists = (table: Table): boolean => database.table(table.name, table.schema) !== undefined;
  const records = unit.migrations.recordsBetween(gone, come, ddl, exists);

  const placed = [...whole, ...enumTypesOf([...whole, ...arriving])];
  const schemas = new Set(placed.flatMap((it) => it.schema ?? []).filter((name) => !schema.schemas?.includes(name)));
  const first = [
    ...[...schemas].flatMap((name) => ddl.createSchema?.(name) ?? []),
    ...(whole.length + forth.changed.length > 0 ? extensions : []).flatMap((name) => ddl.createExtension?.(name) ?? []),
  ];
  return { first, records, omissions };
}
