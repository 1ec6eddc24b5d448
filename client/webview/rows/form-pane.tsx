import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Cell, ListedCell, RowValues } from "../../../server/src/protocol";
import { Form, type FormProps, type Loaded } from "./form";
import { api, useRead } from "./reads";
import { rowOf } from "./trail";

/** A row by its key, one without a key as it was listed, or a new one. */
export interface Opened {
  key?: RowValues;
  listed?: ReadonlyMap<string, ListedCell>;
  preset?: RowValues;
  focus: boolean;
  /** What has just been done to it. */
  done?: string;
}

const serials = new WeakMap<Opened, number>();
let lastSerial = 0;

/** Reads the whole row, and gives each opening a form of its own. */
export function FormPane({ opened, ...props }: Omit<FormProps, "loaded"> & { opened: Opened }): JSX.Element {
  const { key, listed } = opened;
  const serial = serials.get(opened) ?? serials.set(opened, ++lastSerial).get(opened)!;
  const pane = useRef<HTMLElement>(null);
  const { value, error } = useRead([serial, props.turn], async (lane): Promise<Loaded & { serial: number }> => {
    if (!key) return { serial, opened, row: listed as ReadonlyMap<string, Cell> | undefined, names: new Map() };
    const place = { path: props.place.path, filter: { match: key } };
    const { layout, rows, names } = await api.rows({ place, lane, limit: 1, whole: true });
    if (!rows[0]) throw new Error("This row no longer exists.");
    const row = rowOf(layout, rows[0]) as Map<string, Cell>;
    return {
      serial,
      opened,
      row,
      names: new Map(names.map(({ relation, names: [name] }) => [relation, name ?? null])),
    };
  });
  const isStale = value?.serial !== serial;

  function close(): void {
    pane.current?.parentElement?.querySelector<HTMLElement>(".grid")?.focus();
    props.onClose();
  }

  return (
    <aside ref={pane} class="form-pane" aria-label="Row">
      {error && (
        <p class="notice error" role="alert">
          {error} {isStale && <button onClick={close}>Close</button>}
        </p>
      )}
      {value && !(isStale && error) && (
        <div class="form-holder" inert={isStale}>
          <Form key={value.serial} {...props} loaded={value} onClose={close} />
        </div>
      )}
    </aside>
  );
}
