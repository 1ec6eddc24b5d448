/** The parts of a repository that are alike in every ORM. */
import { columnsOf, type ColumnProperty, type Entity, type Property } from "../../model/entity";
import { flagOption } from "../../model/values";
import { parameterName, printKey, printString } from "../../source/edits/print";
import { upperFirst } from "../code-names";
import type { NewFile } from "./new-file";

/** The type of a property, as `Dog["home"]["city"]`. */
export function typeAt(file: NewFile, className: string, path: string): string {
  const steps = path.split(".").map((name) => `[${printString(name, file.quote)}]`);
  return steps.reduce((type, step, index) => (index > 0 ? `NonNullable<${type}>${step}` : type + step), className);
}

/** The entries of an object literal, with dotted paths nested. */
export function entriesOf(file: NewFile, values: [path: string, code: string][]): string[] {
  const headOf = (path: string): string => path.split(".")[0]!;
  return [...new Set(values.map(([path]) => headOf(path)))].map((head) => {
    const own = values.filter(([path]) => headOf(path) === head);
    const direct = own.find(([path]) => path === head)?.[1];
    const inner = own.map(([path, code]): [string, string] => [path.slice(head.length + 1), code]);
    const code = direct ?? `{ ${entriesOf(file, inner).join(", ")} }`;
    return code === head ? head : `${printKey(file, head)}: ${code}`;
  });
}

/** Columns that name one row by themselves, and whose values can be looked for as they are. */
function lookups(entity: Entity, isPlain: (column: ColumnProperty) => boolean): ColumnProperty[] {
  const uniquePaths = entity.constraints.flatMap(({ kind, options, properties }) => {
    const isUnique = kind === "unique" || (kind === "index" && flagOption(options, "unique") === true);
    const isWhole = isUnique && !options.entries.has("where") && Array.isArray(properties) && properties.length === 1;
    return isWhole ? [properties[0]!.value] : [];
  });
  return columnsOf(entity).filter(
    (column) => !column.primary && column.name !== "id" && uniquePaths.includes(column.path) && isPlain(column),
  );
}

export function isTextOrNumber({ member }: ColumnProperty): boolean {
  return /^(string|number)\b[^[]*$/.test(member.annotation?.text ?? "");
}

export function method(
  file: NewFile,
  head: string,
  parameters: string[],
  returns: string,
  ...body: string[]
): string[] {
  return ["", ...file.list(`\t${head}(`, parameters, `): Promise<${returns}> {`), ...body, "\t}"];
}

export interface Finding {
  entity: Entity;
  /** The type of its rows. */
  type: string;
  key: Property[];
  /** The call that finds one row, up to its conditions. */
  call: string;
  isPlain(column: ColumnProperty): boolean;
}

/** `findById`, and a method for each other way to name one row. */
export function finders(file: NewFile, { entity, type, key, call, isPlain }: Finding): string[] {
  const finder = (head: string, columns: Property[]): string[] => {
    const names = columns.map(({ path }) =>
      parameterName(
        path.replace(/\.(.)/gu, (_, next) => upperFirst(next)),
        "value",
      ),
    );
    const parameters = columns.map(({ path, options }, index) => {
      const own = typeAt(file, type, path);
      const isSure = flagOption(options, "nullable") === false && !columns[index]!.member.optional;
      return `${names[index]}: ${isSure ? own : `NonNullable<${own}>`}`;
    });
    const where = entriesOf(
      file,
      columns.map(({ path }, index) => [path, names[index]!]),
    );
    const body = file.list(`\t\treturn ${call}, {`, where, "});");
    return method(file, head, parameters, `${type} | null`, ...body);
  };
  return [
    ...finder("findById", key),
    ...lookups(entity, isPlain).flatMap((column) =>
      finder(`findBy${column.path.split(".").map(upperFirst).join("")}`, [column]),
    ),
  ];
}
