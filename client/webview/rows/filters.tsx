import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { FieldInfo, RowCondition, RowFilter, RowLayout } from "../../../server/src/protocol";
import { headingOf } from "./list";

interface Props {
  layout: RowLayout;
  filter: RowFilter;
  onChange(changes: RowFilter): void;
  children: ComponentChildren;
}

const TYPING_MS = 300;
const OPERATORS: Record<RowCondition["operator"], string> = {
  contains: "contains",
  "starts-with": "starts with",
  "=": "is",
  "!=": "is not",
  "<": "<",
  "<=": "≤",
  ">": ">",
  ">=": "≥",
  null: "is NULL",
  "not-null": "is not NULL",
};

function operatorsOf({ kind, editor }: FieldInfo): RowCondition["operator"][] {
  const all = Object.keys(OPERATORS) as RowCondition["operator"][];
  if (editor === "choice" || kind === "binary") return ["=", "!=", "null", "not-null"];
  return kind === "text" || kind === "json" ? all : [...all.slice(2), "starts-with"];
}

function conditionOn(field: FieldInfo): RowCondition {
  return { column: field.name, operator: operatorsOf(field)[0]! };
}

export function Filters({ layout, filter, onChange, children }: Props): JSX.Element {
  const { fields } = layout;
  const [search, setSearch] = useState(filter.search ?? "");
  const [conditions, setConditions] = useState(filter.conditions ?? []);
  const apply = useRef(onChange);
  apply.current = onChange;

  const bar = useRef<HTMLDivElement>(null);
  const [added, setAdded] = useState(0);
  useEffect(() => {
    if (added > 0) bar.current?.lastElementChild?.querySelector<HTMLElement>("[aria-label=Value]")?.focus();
  }, [added]);

  const complete = conditions.filter(({ operator, value }) => operator.endsWith("null") || value !== undefined);
  const wanted = JSON.stringify([search, complete]);
  useEffect(() => {
    if (wanted === JSON.stringify([filter.search ?? "", filter.conditions ?? []])) return;
    const timer = setTimeout(() => apply.current({ search, conditions: complete }), TYPING_MS);
    return () => clearTimeout(timer);
  }, [wanted]);

  function drawCondition(condition: RowCondition, at: number): JSX.Element {
    const field = fields.find(({ name }) => name === condition.column) ?? fields[0]!;
    const set = (next: RowCondition): void => setConditions(conditions.with(at, next));
    const setValue = ({ currentTarget }: { currentTarget: { value: string } }): void =>
      set({ ...condition, value: currentTarget.value || undefined });
    return (
      <div class="condition" role="group" aria-label={`Filter ${at + 1}`}>
        <select
          aria-label="Column"
          value={condition.column}
          onChange={({ currentTarget }) => set(conditionOn(fields[currentTarget.selectedIndex]!))}
        >
          {fields.map((each) => (
            <option value={each.name}>{headingOf(layout, each)}</option>
          ))}
        </select>
        <select
          aria-label="Test"
          value={condition.operator}
          onChange={({ currentTarget }) =>
            set({ ...condition, operator: currentTarget.value as RowCondition["operator"] })
          }
        >
          {operatorsOf(field).map((operator) => (
            <option value={operator}>{OPERATORS[operator]}</option>
          ))}
        </select>
        {condition.operator.endsWith("null") ? null : field.editor === "choice" ? (
          <select aria-label="Value" value={condition.value ?? ""} onChange={setValue}>
            <option value="" />
            {field.choices?.map(({ value, label }) => (
              <option value={value}>{label}</option>
            ))}
          </select>
        ) : (
          <input aria-label="Value" placeholder={field.type} value={condition.value ?? ""} onInput={setValue} />
        )}
        <button aria-label="Remove filter" onClick={() => setConditions(conditions.toSpliced(at, 1))}>
          ✕
        </button>
      </div>
    );
  }

  function add(): void {
    const likeliest = fields.find(({ name }) => name === layout.naming[0]) ?? fields[0]!;
    setConditions([...conditions, conditionOn(likeliest)]);
    setAdded(added + 1);
  }

  return (
    <>
      <div class="toolbar">
        <input
          type="search"
          aria-label="Search"
          placeholder="Search text and keys"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <button onClick={add}>Add Filter</button>
        {layout.deletedAt !== undefined && (
          <label class="check">
            <input
              type="checkbox"
              checked={filter.withDeleted ?? false}
              onChange={({ currentTarget }) => onChange({ withDeleted: currentTarget.checked })}
            />
            Show deleted
          </label>
        )}
        <span class="spacer" />
        {children}
      </div>
      {conditions.length > 0 && (
        <div ref={bar} class="toolbar">
          {conditions.map(drawCondition)}
        </div>
      )}
    </>
  );
}
