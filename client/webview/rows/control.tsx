import type { JSX } from "preact";
import type { Cell, FieldInfo } from "../../../server/src/protocol";
import { fromText, textOf } from "./drafts";

export interface ControlProps {
  id: string;
  field: FieldInfo;
  /** Undefined for a default, and `stored` for a new row. */
  value: Cell | undefined;
  stored: Cell | undefined;
  readOnly: boolean;
  invalid: boolean;
  onChange(value: Cell | undefined): void;
}

const EXAMPLES: [RegExp, string][] = [
  [/^(datetime|timestamp)/i, "YYYY-MM-DD hh:mm:ss"],
  [/^date/i, "YYYY-MM-DD"],
  [/^time/i, "hh:mm:ss"],
];

function placeholderOf(field: FieldInfo, value: Cell | undefined): string {
  if (value !== undefined) return value === null ? "NULL" : "empty";
  if (field.default !== undefined) return `default: ${field.default.replace(/::[^']*$/, "")}`;
  return EXAMPLES.find(([pattern]) => pattern.test(field.type))?.[1] ?? (field.nullable ? "NULL" : "");
}

export function Control({ id, field, value, stored, readOnly, invalid, onChange }: ControlProps): JSX.Element {
  const { editor, choices = [], required, kind } = field;
  const text = textOf(value);
  const placeholder = placeholderOf(field, value);
  const shared = { id, "aria-invalid": invalid, "aria-required": required, "aria-describedby": `${id}-help` };

  if (editor === "choice" && !readOnly) {
    const at = value === null || value === undefined ? -1 : choices.findIndex((choice) => choice.value === text);
    const other = at < 0 ? value : stored === undefined ? undefined : null;
    const offersOther = at < 0 || (stored === undefined ? !required : field.nullable);
    return (
      <select
        {...shared}
        value={String(at)}
        onChange={({ currentTarget }) => onChange(choices[Number(currentTarget.value)]?.value ?? other)}
      >
        {offersOther && <option value="-1">{textOf(other) || placeholderOf(field, other)}</option>}
        {choices.map(({ label }, index) => (
          <option value={String(index)}>{label}</option>
        ))}
      </select>
    );
  }
  if (editor === "set" && !readOnly) {
    const chosen = text.split(",");
    const toggled = (item: string): string[] =>
      choices.map((choice) => choice.value).filter((each) => chosen.includes(each) !== (each === item));
    return (
      <div id={id} class="set" role="group" aria-label={field.label}>
        {choices.map(({ value: item, label }) => (
          <label class="check">
            <input type="checkbox" checked={chosen.includes(item)} onChange={() => onChange(toggled(item).join(","))} />
            {label}
          </label>
        ))}
      </div>
    );
  }
  const typing = {
    ...shared,
    readOnly,
    placeholder,
    spellcheck: false,
    class: kind === "json" || kind === "binary" ? "code" : undefined,
    value: (editor === "choice" && choices.find((choice) => choice.value === text)?.label) || text,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      onChange(fromText(field, currentTarget.value, stored)),
  };
  // An input would drop line breaks.
  const hasLines = editor === "lines" || editor === "list" || /[\r\n]/.test(textOf(stored));
  return hasLines ? <textarea rows={1} {...typing} /> : <input {...typing} />;
}
