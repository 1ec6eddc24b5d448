import type { JSX } from "preact";
import type {
  Cell,
  FieldInfo,
  RelationInfo,
  RowLayout,
  RowOrder,
  RowPage,
  RowValues,
} from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { preview } from "../grid/cell";
import { Grid, type GridColumn } from "../grid/grid";
import { api } from "./reads";
import { rowOf, sorted, valuesOf, type Stop } from "./trail";

interface Props {
  page: RowPage & { start: number };
  place: Place;
  stop: Stop;
  busy: boolean;
  openKey?: RowValues;
  onSort(order: RowOrder): void;
  onOpen(row: number): void;
  onMove(row: number): void;
}

/** The reference that a column stands for: one that it holds alone, or else one that it ends. */
export function referenceAt({ relations }: RowLayout, column: string): RelationInfo | undefined {
  const references = relations.filter(({ kind, columns }) => kind === "reference" && columns.at(-1) === column);
  return references.find(({ columns }) => columns.length === 1) ?? references[0];
}

export function headingOf(layout: RowLayout, { name, label, group }: FieldInfo): string {
  const reference = referenceAt(layout, name);
  const isOwn = layout.mapped && reference?.columns.length === 1;
  return isOwn ? reference.label : [...(label === name ? [] : group), label].join(" › ");
}

export function List({ page, place, stop, busy, openKey, onSort, onOpen, onMove }: Props): JSX.Element {
  const { layout, rows } = page;
  const { fields, key, deletedAt } = layout;
  const { order, filter } = stop;
  const names = fields.map(({ name }) => page.names.find(({ relation }) => relation === referenceAt(layout, name)?.id));
  const columns = fields.map((field, at): GridColumn => {
    const rank = order.findIndex(({ column }) => column === field.name) + 1;
    return {
      name: headingOf(layout, field),
      // Names read from the left, whatever the key that they stand for.
      kind: names[at]?.names.some(Boolean) ? "text" : field.kind,
      note: key.includes(field.name) ? "key" : undefined,
      tooltip: [`${field.name} ${field.type}`, field.description].filter(Boolean).join("\n"),
      sort:
        rank > 0
          ? { descending: order[rank - 1]!.descending ?? false, rank: order.length > 1 ? rank : undefined }
          : undefined,
    };
  });
  const keyOf = (row: number): RowValues => valuesOf(rowOf(layout, rows[row]!), key);

  function meaning(row: number, column: number): string | undefined {
    const text = preview(rows[row]![column] ?? null, "text");
    const choice = fields[column]!.choices?.find(({ value }) => value === text);
    return names[column]?.names[row] ?? (choice?.label === text ? undefined : choice?.label);
  }

  function rowClass(row: number): string {
    const isDeleted = deletedAt !== undefined && rowOf(layout, rows[row]!).get(deletedAt) !== null;
    return `${isDeleted ? "deleted" : ""} ${JSON.stringify(keyOf(row)) === JSON.stringify(openKey) ? "open" : ""}`;
  }

  async function wholeRow(row: number): Promise<Cell[]> {
    const one = { path: place.path, filter: { match: keyOf(row) } };
    const [found] = (await api.rows({ place: one, lane: `whole ${row}`, limit: 1, whole: true })).rows;
    if (!found) throw new Error("The row no longer exists.");
    return found as Cell[];
  }

  return (
    <Grid
      label={`Rows of ${layout.title}`}
      {...{ columns, rows, busy, meaning, rowClass, wholeRow, onOpen }}
      offset={page.start}
      empty={filter.search || filter.conditions?.length ? "No rows match." : "No rows."}
      onSort={(column, keepOthers) => onSort(sorted(order, fields[column]!.name, keepOthers))}
      onMove={({ row }) => onMove(row)}
    />
  );
}
