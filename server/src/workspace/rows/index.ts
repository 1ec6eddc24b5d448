import { randomUUID } from "node:crypto";
import type { Dialect } from "../../db/dialect";
import type { SqlSession } from "../../db/sql-session";
import type { Cell, ResultColumn } from "../../model/cells";
import type * as Protocol from "../../protocol/rows";
import { applyPlan, planChange, type Plan } from "../../rows/changes";
import { consequencesOfDeleting } from "../../rows/consequences";
import { allRows } from "../../rows/export";
import { layoutOf } from "../../rows/layout";
import { countRows, readChoices, readPage, type Read } from "../../rows/reading";
import { render } from "../../rows/sql";
import type { Databases } from "../connections/database-access";
import type { Engine } from "../engine";
import { createSessions, requireWritable, type Lane } from "./sessions";
import { openSet, type Opened, type Source } from "./sources";

export type RowSet = Protocol.RowSet<Source>;

/** Each call throws a readable error for a database that trust or consent keep closed. */
export interface Rows {
  page(set: RowSet, request: Protocol.PageRequest, signal?: AbortSignal): Promise<Protocol.RowPage>;
  count(set: RowSet, signal?: AbortSignal): Promise<number>;
  choices(set: RowSet, request: Protocol.ChoiceRequest, signal?: AbortSignal): Promise<Protocol.RowChoices>;
  plan(set: RowSet, change: Protocol.RowChange): Protocol.RowPlan;
  apply(plan: string): Promise<Protocol.RowOutcome>;
  startExport(set: RowSet, order?: Protocol.RowOrder): Promise<{ id: string; columns: ResultColumn[] }>;
  readExport(id: string): Promise<Cell[][]>;
  /** Also stops a read that is under way. */
  endExport(id: string): Promise<void>;
  close(): Promise<void>;
}

const PLANS_KEPT = 20;

function reader(session: SqlSession, dialect: Dialect, signal: AbortSignal | undefined): Read {
  return async (statement) => {
    signal?.throwIfAborted();
    const { sql, parameters } = render(dialect, statement);
    return (await session.run(sql, { parameters, signal })).rows;
  };
}

export function createRows(engine: Engine, databases: Databases): Rows {
  const sessions = createSessions(databases);
  const plans = new Map<string, { plan: Plan; connection: string; url: string }>();
  const exports = new Map<string, { batches: AsyncGenerator<Cell[][], void>; end(): Promise<void> }>();

  function reading<T>(
    { connection, access }: Opened,
    lane: Lane,
    signal: AbortSignal | undefined,
    use: (read: Read) => Promise<T>,
  ): Promise<T> {
    return sessions.borrow(connection, lane, (session) => use(reader(session, access.dialect, signal)));
  }

  return {
    async page(set, request, signal) {
      const opened = openSet(engine, databases, set);
      const { selection, connection: id, access } = opened;
      const layout = layoutOf(selection.sheet, { id, label: access.label, writable: access.writable });
      return { layout, ...(await reading(opened, "pages", signal, (read) => readPage(read, selection, request))) };
    },
    async count(set, signal) {
      const opened = openSet(engine, databases, set);
      return reading(opened, "counts", signal, (read) => countRows(read, opened.selection));
    },
    async choices(set, request, signal) {
      const opened = openSet(engine, databases, set);
      return reading(opened, "pages", signal, (read) => readChoices(read, opened.selection.sheet, request));
    },
    plan(set, change) {
      const { connection, access, selection } = openSet(engine, databases, set);
      requireWritable(access);
      const plan = planChange(selection.sheet, change);
      if ("problems" in plan) return plan;
      const id = randomUUID();
      plans.set(id, { plan, connection, url: access.url });
      if (plans.size > PLANS_KEPT) plans.delete(plans.keys().next().value!);
      const notes = change.action === "delete" ? consequencesOfDeleting(access.live, selection.sheet.table) : [];
      return { id, check: plan.check?.statement, write: plan.write, notes };
    },
    async apply(id) {
      const kept = plans.get(id);
      plans.delete(id);
      if (!kept || databases.access(kept.connection).url !== kept.url) {
        throw new Error("That SQL is out of date. Review the change again.");
      }
      const session = await sessions.open(kept.connection, true);
      return applyPlan(session, kept.plan).finally(() => session.close());
    },
    async startExport(set, order = []) {
      const { connection, access, selection } = openSet(engine, databases, set);
      const session = await sessions.open(connection, false);
      await session.begin(access.dialect.rows.snapshot).catch(async (error: unknown) => {
        await session.close();
        throw error;
      });
      const [id, stop] = [randomUUID(), new AbortController()];
      exports.set(id, {
        batches: allRows(reader(session, access.dialect, stop.signal), selection, order),
        end() {
          stop.abort();
          return session.close();
        },
      });
      return { id, columns: selection.sheet.fields.map(({ name, kind }) => ({ name, kind })) };
    },
    async readExport(id) {
      const running = exports.get(id);
      if (!running) throw new Error("That export has ended.");
      // After a failure the generator would look as if it had given every row.
      const { value } = await running.batches.next().catch(async (error: unknown) => {
        exports.delete(id);
        await running.end();
        throw error;
      });
      return value ?? [];
    },
    async endExport(id) {
      const running = exports.get(id);
      exports.delete(id);
      await running?.end();
    },
    close: sessions.close,
  };
}
