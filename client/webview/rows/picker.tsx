import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Cell, RelationInfo, RowChoices, RowValues } from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { preview } from "../grid/cell";
import { api, useRead } from "./reads";

interface Props {
  id: string;
  place: Place;
  relation: RelationInfo;
  values: (Cell | undefined)[];
  /** For each of the relation's columns, whether it cannot change. */
  fixed: boolean[];
  /** What the stored value is called, while it is unchanged. */
  name?: string | null;
  required: boolean;
  invalid: boolean;
  onPick(values: Cell[]): void;
}

const TYPING_MS = 150;

function keyText(values: Cell[]): string {
  return values.map((value) => preview(value, "text")).join(", ");
}

export function Picker({ id, place, relation, values, fixed, name, required, invalid, onPick }: Props): JSX.Element {
  const [search, setSearch] = useState<string>();
  const [at, setAt] = useState(0);
  const open = search !== undefined;
  const readOnly = fixed.every(Boolean);
  const isSet = values.every((value) => value !== null && value !== undefined);
  const pairs = relation.targetColumns.map((column, index): RowValues[0] => [column, values[index] ?? null]);
  const asked = { place: { path: place.path }, relation: relation.id };

  const found = useRead(
    [search],
    async (lane) =>
      open ? api.choices({ ...asked, lane, search, match: pairs.filter((_, index) => fixed[index]) }) : undefined,
    search ? TYPING_MS : 0,
  );
  const named = useRead([pairs, name], async (lane) =>
    isSet && name === undefined ? (await api.choices({ ...asked, lane, match: pairs })).choices[0]?.name : name,
  );
  const { choices = [], more = false } = found.value ?? {};
  useEffect(() => document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: "nearest" }), [at]);

  function pick(choice: RowChoices["choices"][0] | undefined): void {
    if (choice) onPick(choice.values);
    setSearch(undefined);
  }

  function look(text: string): void {
    setSearch(text);
    setAt(0);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (readOnly) return;
    if (step && !open) look("");
    else if (step) setAt(Math.max(0, Math.min(choices.length - 1, at + step)));
    else if (open && event.key === "Escape") pick(undefined);
    else if (!open || event.key !== "Enter") return;
    // Until the answer comes, the list is that of an earlier search.
    else if (found.fresh) pick(choices[at]);
    event.preventDefault();
    event.stopPropagation();
  }

  const label = name ?? (named.fresh ? named.value : undefined);
  const key = isSet ? keyText(values as Cell[]) : "";
  const current = label && isSet ? `${label} (${key})` : key;
  return (
    <div class={`picker${readOnly ? "" : " opens"}`}>
      <input
        id={id}
        role="combobox"
        autocomplete="off"
        aria-autocomplete="list"
        aria-expanded={open}
        aria-controls={`${id}-choices`}
        aria-activedescendant={open && choices[at] ? `${id}-${at}` : undefined}
        aria-describedby={`${id}-help`}
        aria-required={required}
        aria-invalid={invalid}
        readOnly={readOnly}
        value={search ?? current}
        placeholder={open || values.includes(undefined) ? `Search ${relation.target}` : "NULL"}
        onFocus={({ currentTarget }) => currentTarget.select()}
        onClick={() => readOnly || open || look("")}
        onInput={({ currentTarget }) => look(currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => pick(undefined)}
      />
      {open && (
        <div class="popup" onMouseDown={(event) => event.preventDefault()}>
          <ul id={`${id}-choices`} role="listbox" aria-label={relation.target} aria-busy={found.busy}>
            {choices.map((choice, index) => (
              <li id={`${id}-${index}`} role="option" aria-selected={index === at} onClick={() => pick(choice)}>
                {choice.name} <span class={choice.name ? "muted" : undefined}>{keyText(choice.values)}</span>
              </li>
            ))}
          </ul>
          {(more || choices.length === 0 || found.error) && (
            <p class="muted">
              {found.error ?? (found.busy ? "Searching…" : more ? "Type to find others." : "Nothing matches.")}
            </p>
          )}
        </div>
      )}
    </div>
  );
}
