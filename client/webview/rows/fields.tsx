import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Cell, FieldInfo, RowLayout } from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { Control } from "./control";
import { asTyped, described, sameCell, type Edits } from "./drafts";
import { referenceAt } from "./list";
import { Picker } from "./picker";

export interface FieldsProps {
  layout: RowLayout;
  place: Place;
  fields: FieldInfo[];
  /** Undefined for a new row. */
  stored?: ReadonlyMap<string, Cell>;
  /** What the target of each reference is called, by relation. */
  names: ReadonlyMap<string, string | null>;
  edits: Edits;
  problems: ReadonlyMap<string, string>;
  readOnly: boolean;
  onEdit(changes: [column: string, value: Cell | undefined][]): void;
}

/** In their order, with a box around each run that an embedded holds. */
export function Fields({ depth = 0, ...props }: FieldsProps & { depth?: number }): JSX.Element {
  const runs: FieldInfo[][] = [];
  for (const field of props.fields) {
    const group = field.group[depth];
    if (group !== undefined && runs.at(-1)?.[0]!.group[depth] === group) runs.at(-1)!.push(field);
    else runs.push([field]);
  }
  return (
    <>
      {runs.map((run) => {
        const [first] = run as [FieldInfo];
        if (first.group[depth] === undefined) return <Field key={first.name} {...props} field={first} />;
        return (
          <fieldset key={first.name}>
            <legend>{first.group[depth]}</legend>
            <Fields {...props} fields={run} depth={depth + 1} />
          </fieldset>
        );
      })}
    </>
  );
}

function Field(props: FieldsProps & { field: FieldInfo }): JSX.Element {
  const { layout, field, stored, edits, onEdit } = props;
  const { name, required, nullable, hint, type } = field;
  const id = useId();
  const fixedOf = (column: string): string | undefined =>
    layout.fields.find((each) => each.name === column)?.fixed[stored ? "update" : "create"];
  const fixed = fixedOf(name);
  const readOnly = props.readOnly || fixed !== undefined;
  const reference = referenceAt(layout, name);
  const before = stored?.get(name);
  const typedBefore = before === undefined ? undefined : asTyped(field, before);
  const value = edits.has(name) ? edits.get(name) : typedBefore;
  const problem = props.problems.get(name);
  const description = reference?.description ?? field.description;
  const change = (next: Cell | undefined): void => onEdit([[name, sameCell(next, typedBefore) ? undefined : next]]);

  function picker({ columns, id: relation }: NonNullable<typeof reference>): JSX.Element {
    const pick = (values: Cell[]): void =>
      onEdit(columns.map((column, at) => [column, sameCell(values[at], stored?.get(column)) ? undefined : values[at]]));
    return (
      <Picker
        id={id}
        place={props.place}
        relation={reference!}
        values={columns.map((column) => (edits.has(column) ? edits : stored)?.get(column))}
        fixed={columns.map((column) => props.readOnly || fixedOf(column) !== undefined)}
        name={columns.some((column) => edits.has(column)) ? undefined : props.names.get(relation)}
        required={required}
        invalid={problem !== undefined}
        onPick={pick}
      />
    );
  }

  const label = (layout.mapped && reference?.label.split(" › ").at(-1)) || field.label;
  return (
    <div class={`field${edits.has(name) ? " edited" : ""}`}>
      <label for={id} class={required && !readOnly ? "required" : undefined} title={`${name} ${type}`}>
        {label}
      </label>
      <div class="control">
        {reference ? (
          picker(reference)
        ) : (
          <Control
            {...{ id, field, value, readOnly }}
            stored={before}
            invalid={problem !== undefined}
            onChange={change}
          />
        )}
        {fixed && <span class="aside muted">{fixed}</span>}
        {nullable && !readOnly && field.editor !== "choice" && (
          <button
            class="aside"
            aria-label={`Set ${label} to NULL`}
            title={value === null ? undefined : "Set to NULL"}
            aria-pressed={value === null}
            onClick={() =>
              change(value !== null ? null : (typedBefore ?? (field.kind === "text" && !reference ? "" : undefined)))
            }
          >
            ∅
          </button>
        )}
      </div>
      <div id={`${id}-help`} class="help">
        {problem && <p class="problem">{problem}</p>}
        {before !== undefined && edits.has(name) && (
          <p class="muted was">Stored: {described(field, before, reference && props.names.get(reference.id))}</p>
        )}
        {(description ?? (!readOnly && hint)) && (
          <p class="muted">{[description, !readOnly && hint].filter(Boolean).join(" ")}</p>
        )}
      </div>
    </div>
  );
}
