import type { JSX } from "preact";
import type { Cell, FieldInfo } from "../../../server/src/protocol";
import { cellText } from "../../src/webviews/cells";
import { asTyped, fromText, sameCell, textOf } from "./drafts";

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
  if (field.default !== undefined) {
    const written = field.default.replace(/::[^']*$/, "");
    const stored = cellText(written.replace(/^'(.*)'$/s, "$1"), field.kind);
    return `default: ${field.choices?.find((choice) => choice.value === stored)?.label ?? written}`;
  }
  return EXAMPLES.find(([pattern]) => pattern.test(field.type))?.[1] ?? (field.nullable ? "NULL" : "");
}

/** The choices, after the default of a new row, NULL, and a stored value that is none of them. */
function optionsOf(field: FieldInfo, stored: Cell | undefined): { value: Cell | undefined; label: string }[] {
  const { choices = [], nullable } = field;
  const offersNull = nullable && (stored !== undefined || field.default !== undefined);
  const others = new Set([
    ...(choices.some(({ value }) => value === stored) ? [] : [stored]),
    ...(offersNull ? [null] : []),
  ]);
  return [...[...others].map((value) => ({ value, label: textOf(value) || placeholderOf(field, value) })), ...choices];
}

export function Control({ id, field, value, stored, readOnly, invalid, onChange }: ControlProps): JSX.Element {
  const { editor, choices = [], required, kind } = field;
  const text = textOf(value);
  const placeholder = placeholderOf(field, value);
  const shared = { id, "aria-invalid": invalid, "aria-required": required, "aria-describedby": `${id}-help` };

  if (editor === "choice" && !readOnly) {
    const options = optionsOf(field, stored === undefined ? undefined : asTyped(field, stored));
    const at = options.findIndex((option) => sameCell(option.value, value));
    return (
      <select
        {...shared}
        value={String(at)}
        onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex]!.value)}
      >
        {options.map(({ label }, index) => (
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
