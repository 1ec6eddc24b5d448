import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Cell, RelationInfo, RowChange, RowFilter, RowLayout, RowValues } from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { Conflict } from "./conflict";
import { sameCell, textOf, type Edits, type Row } from "./drafts";
import { Fields } from "./fields";
import type { Opened } from "./form-pane";
import { Related } from "./related";
import { Review } from "./review";
import { useSaving } from "./saving";
import { nameOf, valuesOf, type Stop } from "./trail";

export interface Loaded {
  opened: Opened;
  row?: Row;
  names: ReadonlyMap<string, string | null>;
}

export interface FormProps {
  loaded: Loaded;
  layout: RowLayout;
  place: Place;
  turn: number;
  /** Set while the user is asked whether to drop the changes. */
  held?: { discard(): void; keep(): void };
  onEdited(edited: boolean): void;
  onWalk(via: Stop["via"]): void;
  onClose(): void;
  onSaved(key: RowValues | undefined, done: string): void;
}

const DONE = {
  create: "Created.",
  update: "Saved.",
  delete: "Deleted.",
  "soft-delete": "Marked as deleted.",
  restore: "Restored.",
};

export function Form({
  loaded,
  layout,
  place,
  turn,
  held,
  onEdited,
  onWalk,
  onClose,
  onSaved,
}: FormProps): JSX.Element {
  const { opened } = loaded;
  const { discriminator, deletedAt, refusals, connection } = layout;
  const [start] = useState<Edits>(() => {
    const kind: RowValues = discriminator && !loaded.row ? [[discriminator.column, discriminator.value]] : [];
    return new Map([...kind, ...(opened.preset ?? [])]);
  });
  const [edits, setEdits] = useState(start);
  const [base, setBase] = useState(loaded);
  const [conflict, setConflict] = useState<{ current: Row | null }>();
  const root = useRef<HTMLDivElement>(null);
  const { row } = base;
  const edited = edits.size !== start.size || [...edits].some(([name, value]) => !sameCell(value, start.get(name)));

  const saving = useSaving(place, (outcome, { action }) => {
    if (!outcome.saved) return setConflict({ current: outcome.current && new Map(outcome.current) });
    onSaved(action === "delete" ? undefined : outcome.key, DONE[action]);
  });
  // Changes stay tied to the row that they were typed over, or a refresh would hide a conflict.
  useEffect(() => void (edited || saving.review || setBase(loaded)), [loaded]);
  useEffect(() => {
    onEdited(edited);
    return () => onEdited(false);
  }, [edited]);
  useEffect(() => void (opened.focus && root.current?.focus()), []);
  useEffect(() => root.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus(), [saving.refused]);

  const variant =
    discriminator && textOf((row ?? edits).get(discriminator.column) ?? (row ? null : discriminator.value));
  const applies = ({ variants }: { variants?: string[] }): boolean => variants?.includes(variant!) ?? true;
  const fields = layout.fields.filter((field) => applies(field) && (row ? row.has(field.name) : !field.fixed.create));
  const readOnly = !connection.writable || refusals.update !== undefined;
  const title = row ? nameOf(layout, row) : `New ${layout.title}`;
  const isDeleted = deletedAt !== undefined && Boolean(row?.get(deletedAt));
  const fromOf = ({ columns }: RelationInfo): RowFilter => ({ match: opened.key ?? valuesOf(row!, columns) });
  const relations = row ? layout.relations.filter(applies) : [];

  function edit(changes: [string, Cell | undefined][]): void {
    saving.withdraw(changes.map(([name]) => name));
    setEdits(
      (before) => new Map([...new Map([...before, ...changes])].filter(([, value]) => value !== undefined)) as Edits,
    );
  }

  function propose(action: RowChange["action"]): void {
    const values = [...edits].filter(([name]) => fields.some((field) => field.name === name));
    const original = [...(row ?? [])];
    setConflict(undefined);
    void saving.propose(
      action === "create"
        ? { action, values }
        : action === "update"
          ? { action, original, values }
          : { action, original },
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const command = event.ctrlKey || event.metaKey;
    // A key that is held down must not run SQL that nobody has read.
    if (saving.running || event.repeat) return;
    if (event.key === "Escape") (saving.review ? saving.withdraw : onClose)();
    else if (command && event.key === "Enter" && saving.review) void saving.run();
    else if (command && /^(s|Enter)$/.test(event.key) && !readOnly && (edited || !row))
      propose(row ? "update" : "create");
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const action = (label: string, kind: RowChange["action"], refusal?: string): JSX.Element => (
    <button disabled={edited || refusal !== undefined} title={refusal} onClick={() => propose(kind)}>
      {label}
    </button>
  );
  return (
    <div ref={root} class="form" role="form" aria-label={title} tabIndex={-1} onKeyDown={onKeyDown}>
      <header>
        <h2>{title}</h2>
        <span class="muted" role="status">
          {(!edited && opened.done) || (isDeleted && "Deleted")}
        </span>
        <button aria-label="Close form" onClick={onClose}>
          ✕
        </button>
      </header>
      {held && (
        <div class="notice warning" role="alert">
          This form has changes that are not saved.
          <div class="actions">
            <button class="primary" onClick={held.keep}>
              Keep Editing
            </button>
            <button onClick={held.discard}>Discard Changes</button>
          </div>
        </div>
      )}
      {saving.error && (
        <p class="notice error" role="alert">
          {saving.error}
        </p>
      )}
      {conflict && (
        <Conflict
          {...{ layout, row: row!, ...conflict }}
          onAccept={() => {
            setBase({ opened, row: conflict.current!, names: new Map() });
            setConflict(undefined);
          }}
        />
      )}
      <div class="scrolls" inert={saving.running}>
        <Fields
          {...{ layout, place, fields, edits, readOnly }}
          stored={row}
          names={base.names}
          problems={saving.problems ?? new Map()}
          onEdit={edit}
        />
        {relations.length > 0 && (
          <section aria-label="Related">
            <h3>Related</h3>
            <Related
              {...{ place, relations, fromOf, turn }}
              onWalk={(relation) =>
                onWalk({
                  relation,
                  from: fromOf(relation),
                  title: layout.title,
                  row: title,
                  values: valuesOf(row!, relation.columns),
                })
              }
            />
          </section>
        )}
      </div>
      {saving.review && (
        <Review
          plan={saving.review.plan}
          running={saving.running ?? false}
          onRun={saving.run}
          onBack={() => saving.withdraw()}
        />
      )}
      <footer>
        {!readOnly && !saving.review && (
          <div class="actions">
            <button
              class="primary"
              disabled={!edited && row !== undefined}
              onClick={() => propose(row ? "update" : "create")}
            >
              {row ? "Save…" : "Create…"}
            </button>
            <button disabled={!edited} onClick={() => edit([...edits.keys()].map((name) => [name, start.get(name)]))}>
              Revert
            </button>
            <span class="spacer" />
            {row &&
              deletedAt !== undefined &&
              action(isDeleted ? "Restore…" : "Delete…", isDeleted ? "restore" : "soft-delete")}
            {row &&
              (isDeleted || deletedAt === undefined) &&
              action(isDeleted ? "Delete Permanently…" : "Delete…", "delete", refusals.delete)}
          </div>
        )}
        <p class="muted">
          {readOnly
            ? (refusals.update ?? `${connection.label} is read-only.`)
            : layout.mapped && "Entity listeners, subscribers and transformers do not run."}
        </p>
      </footer>
    </div>
  );
}
