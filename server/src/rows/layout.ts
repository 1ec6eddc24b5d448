/** A sheet as a list and a form show it. */
import type { Clock, StoredColumn } from "../orm/persistence";
import type { FieldInfo, RowLayout } from "../protocol/rows";
import { labelOf, namingFields } from "./labels";
import { fieldWithRole, isList, type Field, type Sheet } from "./sheet";

const SET_BY_ROLE: Partial<Record<StoredColumn["role"], string>> = {
  generated: "generated",
  uuid: "generated",
  "create-date": "set on create",
  "update-date": "set on every save",
  "delete-date": "set on delete",
  version: "counts saves",
  internal: "kept by the ORM",
};

export function layoutOf(sheet: Sheet, connection: RowLayout["connection"]): RowLayout {
  const { title, table, storage, fields, key, discriminator } = sheet;
  return {
    title,
    description: storage?.description ?? table.comment,
    table: { schema: table.schema, name: table.name },
    connection,
    mapped: storage !== undefined,
    fields: fields.map((field) => fieldInfo(sheet, field)),
    relations: sheet.relations().map(({ id, label, description, kind, links, variants, hops, targetTitle }) => {
      const { from: columns, to: targetColumns } = hops[0]!;
      return { id, label, description, kind, links, variants, columns, targetColumns, target: targetTitle };
    }),
    key: key.map(({ name }) => name),
    naming: namingFields(sheet).map(({ name }) => name),
    deletedAt: fieldWithRole(sheet, "delete-date")?.name,
    discriminator: discriminator && { column: discriminator.name, value: storage!.discriminator!.variants[0]!.value },
    refusals: refusalsOf(sheet),
  };
}

export function refusalsOf({ table, key, storage }: Sheet): RowLayout["refusals"] {
  const keyless = key.length === 0 ? `${table.name} has no key that identifies a row.` : undefined;
  const always = table.kind === "view" ? `${table.name} is a view.` : keyless;
  const own = storage?.refusals;
  return { create: always ?? own?.create, update: always ?? own?.update, delete: always ?? own?.delete };
}

export function fieldInfo(sheet: Sheet, field: Field): FieldInfo {
  const { name, kind, column, stored } = field;
  const { dialect, table, storage } = sheet;
  const choices = choicesOf(sheet, field);
  const fixed = fixedOf(sheet, field);
  const nullable = column.nullable && stored?.nullable !== false && !sheet.key.includes(field);
  const fills = column.generation !== undefined || dialect.rows.fillsItself(column, table);
  const fallback = fills ? "generated" : (initialText(stored) ?? column.default);
  return {
    name,
    kind,
    label: stored ? labelOf(stored.path.at(-1)!) : name,
    group: stored?.path.slice(0, -1).map(labelOf) ?? (storage ? ["Not mapped"] : []),
    description: stored?.description ?? column.comment,
    type: column.type && dialect.ddl.columnType({ ...column, generation: undefined }),
    editor: editorOf(field, choices !== undefined),
    quotesItems: (isList(field) && stored!.holds === "quoted-list") || undefined,
    choices,
    hint: hintOf(field),
    nullable,
    required: !nullable && !fixed.create && fallback === undefined && !table.amendsInserts,
    default: fallback,
    fixed,
    variants: stored?.variants,
  };
}

function initialText(stored: StoredColumn | undefined): string | undefined {
  const initial = stored?.initial;
  return typeof initial === "object" ? initial.typed || "empty" : initial && (initial === "now" ? "now" : "generated");
}

function fixedOf({ key, discriminator }: Sheet, field: Field): FieldInfo["fixed"] {
  const { column, stored } = field;
  const own = column.computed ? "computed" : column.generation === "identity-always" ? "generated" : undefined;
  const always = own ?? (stored && SET_BY_ROLE[stored.role]);
  const identity = key.includes(field) ? "key" : field === discriminator ? "set on create" : undefined;
  return {
    create: always ?? (stored?.inserted === false ? "never inserted" : undefined),
    update: always ?? identity ?? (stored?.updated === false ? "never updated" : undefined),
  };
}

function choicesOf({ storage, discriminator }: Sheet, field: Field): FieldInfo["choices"] {
  const { kind, column, stored } = field;
  if (field === discriminator)
    return storage!.discriminator!.variants.map(({ value, name }) => ({ value, label: name }));
  if (kind === "boolean") return ["true", "false"].map((value) => ({ value, label: value }));
  if (column.array) return undefined;
  const mapped = stored?.choices?.map(({ value, name }) => ({ value, label: name ?? value }));
  return mapped ?? column.enum?.values.map((value) => ({ value, label: value }));
}

function editorOf(field: Field, hasChoices: boolean): FieldInfo["editor"] {
  const { kind, column, stored } = field;
  if (hasChoices) return stored?.holds === "set" || column.type === "set" ? "set" : "choice";
  if (isList(field)) return "list";
  return kind === "json" || kind === "binary" || /text$|^xml$/.test(column.type) ? "lines" : "line";
}

function hintOf(field: Field): string | undefined {
  const { kind, column, stored } = field;
  if (stored?.hint) return stored.hint;
  if (isList(field)) return "One item a line.";
  if (column.array) return "An array, as in {a,b}.";
  if (kind === "binary") return "Bytes in hexadecimal.";
  return stored?.clock && stored.role === "regular"
    ? `In ${zoneName(stored.clock)}, unless a zone follows.`
    : undefined;
}

function zoneName({ zone }: Clock): string {
  return zone === "local" ? "local time" : zone === 0 ? "UTC" : `UTC${zone > 0 ? "+" : ""}${zone / 60}`;
}
