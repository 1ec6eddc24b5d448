import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { RowFilter, RowValues } from "../../../server/src/protocol";
import type { RowsEvent } from "../../src/rows/api";
import { onEvent } from "../host";
import { Breadcrumb } from "./breadcrumb";
import { Filters } from "./filters";
import { FormPane, type Opened } from "./form-pane";
import { List } from "./list";
import { Menu } from "./menu";
import { PAGE_SIZE, pageRequest, Pager } from "./pager";
import { api, useRead } from "./reads";
import { Related } from "./related";
import { firstStop, placeOf, rowOf, valuesOf, type Stop } from "./trail";

export function App(): JSX.Element {
  const [trail, setTrail] = useState([firstStop]);
  const [turn, setTurn] = useState(0);
  const [opened, setOpened] = useState<Opened>();
  const [edited, setEdited] = useState(false);
  /** What the user asked for, held back since it would lose what is in the form. */
  const [held, hold] = useState<{ go(): void }>();
  const [failure, setFailure] = useState<string>();

  const stop = trail.at(-1)!;
  const place = placeOf(trail);
  const request = pageRequest(stop);
  const route = JSON.stringify(place.path);
  const page = useRead([place, request, turn], async (lane) => ({
    route,
    start: stop.start,
    ...(await api.rows({ place, lane, ...request })),
  }));
  const count = useRead([place, turn], (lane) => api.count({ place, lane }));
  const shown = page.value?.route === route ? page.value : undefined;
  const layout = shown?.layout;
  const connection = page.value?.layout.connection;

  const refresh = (): void => setTurn((before) => before + 1);
  useEffect(() => onEvent<RowsEvent>(refresh), []);
  useEffect(() => {
    void api.setEdited(edited);
    hold(undefined);
  }, [edited]);

  const change = (changes: Partial<Stop>): void => setTrail([...trail.slice(0, -1), { ...stop, ...changes }]);
  const restart = (changes: Partial<Stop>): void => change({ ...changes, start: 0, total: undefined });
  const setFilter = (changes: RowFilter): void => restart({ filter: { ...stop.filter, ...changes } });
  const guarded = (go: () => void): void => (edited ? hold({ go }) : go());
  const attempt = (call: Promise<void>): void => {
    setFailure(undefined);
    call.catch(({ message }: Error) => setFailure(message));
  };
  const goTo = (next: Stop[]): void =>
    guarded(() => {
      setOpened(undefined);
      setTrail(next);
    });
  const walk = (via: Stop["via"]): void => goTo([...trail, { ...firstStop, via }]);

  function openRow(at: number, focus: boolean): void {
    const row = rowOf(layout!, shown!.rows[at]!);
    const key = valuesOf(row, layout!.key);
    if (key.length === 0) return setOpened({ listed: row, focus });
    if (JSON.stringify(key) !== JSON.stringify(opened?.key)) guarded(() => setOpened({ key, focus }));
  }

  function create(): void {
    const { relation, values } = stop.via ?? {};
    const parent: RowValues = (relation?.kind === "referrers" && values) || [];
    const preset = parent.map(([, value], at): RowValues[0] => [relation!.targetColumns[at]!, value]);
    guarded(() => setOpened({ preset, focus: true }));
  }

  const refusal = layout?.refusals.create ?? (connection?.writable ? undefined : "The connection is read-only.");
  const total = count.fresh ? count.value : undefined;
  return (
    <>
      <Breadcrumb
        trail={trail}
        layout={layout}
        connection={connection}
        onGo={goTo}
        onAllowWriting={() => attempt(api.allowWriting(connection!.id))}
      />
      {layout && (
        <Filters key={route} layout={layout} filter={stop.filter} onChange={setFilter}>
          {layout.relations.length > 0 && (
            <Menu label="Related" title="Follow a relation from all the matching rows">
              <Related
                place={place}
                relations={layout.relations}
                fromOf={() => stop.filter}
                turn={turn}
                onWalk={(relation) => walk({ relation, from: stop.filter, title: layout.title })}
              />
            </Menu>
          )}
          <Menu label="Export" title="Export all the matching rows">
            {(["csv", "json"] as const).map((format) => (
              <button
                onClick={() => attempt(api.export({ place, order: stop.order, format, name: layout.title, total }))}
              >
                {format.toUpperCase()}…
              </button>
            ))}
          </Menu>
          <button onClick={refresh}>Refresh</button>
          <button class="primary" disabled={refusal !== undefined} title={refusal} onClick={create}>
            New
          </button>
        </Filters>
      )}
      {(page.error ?? failure) && (
        <p class="notice error" role="alert">
          {page.error ?? failure} {page.error && <button onClick={refresh}>Try Again</button>}
        </p>
      )}
      <main>
        <section class="list">
          {shown && !page.error ? (
            <List
              key={route}
              page={shown}
              place={place}
              stop={stop}
              busy={page.busy}
              openKey={opened?.key}
              onSort={(order) => restart({ order })}
              onOpen={(row) => openRow(row, true)}
              onMove={(row) => opened && !edited && openRow(row, false)}
            />
          ) : (
            <div class="spacer" />
          )}
          <Pager
            page={page}
            shown={page.error ? undefined : shown}
            count={count}
            onGo={(start) =>
              change({
                start,
                total: total !== undefined && start > Math.max(total / 2, PAGE_SIZE) ? total : undefined,
              })
            }
          />
        </section>
        {opened && layout && (
          <FormPane
            opened={opened}
            layout={layout}
            place={place}
            turn={turn}
            held={
              held && { discard: () => (held.go(), hold(undefined), setEdited(false)), keep: () => hold(undefined) }
            }
            onEdited={setEdited}
            onWalk={walk}
            onClose={() => guarded(() => setOpened(undefined))}
            onSaved={(key, done) => {
              setOpened(key && { key, done, focus: true });
              change({ total: undefined });
              refresh();
            }}
          />
        )}
      </main>
    </>
  );
}
