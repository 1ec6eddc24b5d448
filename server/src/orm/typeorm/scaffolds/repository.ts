import { columnsOf, type ColumnProperty, type Entity } from "../../../model/entity";
import { flagOption } from "../../../model/values";
import { parameterName, printKey, printString } from "../../../source/edits/print";
import type { RepositoryRequest } from "../../scaffolder";
import { nestPackage } from "../discovery/nest";
import { isAtLeast } from "../../versions";
import { fromOrm, lowerFirst, upperFirst, type ScaffoldContext } from "./context";
import { newFile, type NewFile } from "./new-file";

export function keyColumns(entity: Entity): ColumnProperty[] {
  return columnsOf(entity).filter(({ primary }) => primary === true);
}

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
function lookups(entity: Entity): ColumnProperty[] {
  const uniquePaths = entity.constraints.flatMap(({ kind, options, properties }) => {
    const isUnique = kind === "unique" || (kind === "index" && flagOption(options, "unique") === true);
    const isWhole = isUnique && !options.entries.has("where") && Array.isArray(properties) && properties.length === 1;
    return isWhole ? [properties[0]!.value] : [];
  });
  const isPlain = ({ member }: ColumnProperty): boolean =>
    /^(string|number)\b[^[]*$/.test(member.annotation?.text ?? "");
  return columnsOf(entity).filter(
    (column) => !column.primary && column.name !== "id" && uniquePaths.includes(column.path) && isPlain(column),
  );
}

function constructorOf({ nest }: RepositoryRequest, file: NewFile): string[] {
  // Nest provides the manager everywhere, where a repository would need the entity in the module's `forFeature`.
  const inject = nest && file.nameOf({ module: nestPackage, name: "InjectEntityManager" }, "value");
  const decorator = inject ? `@${inject}(${nest.dataSource === undefined ? "" : file.text(nest.dataSource)}) ` : "";
  const manager = file.nameOf(fromOrm("EntityManager"), nest ? "value" : "type");
  return file.list("\tconstructor(", [`${decorator}private readonly manager: ${manager}`], ") {}");
}

export function repository(request: RepositoryRequest, { info, unit }: ScaffoldContext): string {
  const { entity, name, nest } = request;
  if (!isAtLeast(info, 0, 3)) throw new Error("A repository and its test need TypeORM 0.3 or later.");
  if (!unit.classFact(entity.ref))
    throw new Error(`${entity.name} is an EntitySchema, and a repository needs a class.`);
  const isView = entity.kind === "view";
  if (!isView && keyColumns(entity).length === 0) throw new Error(`${entity.name} has no primary key in sight.`);

  const file = newFile(request, [name]);
  const type = file.nameOf(entity.ref, "value");
  const method = (head: string, parameters: string[], returns: string, ...body: string[]): string[] => [
    "",
    ...file.list(`\t${head}(`, parameters, `): Promise<${returns}> {`),
    ...body,
    "\t}",
  ];
  const finder = (head: string, columns: ColumnProperty[]): string[] => {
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
    const body = file.list(`\t\treturn this.manager.findOneBy(${type}, {`, where, "});");
    return method(head, parameters, `${type} | null`, ...body);
  };
  const optionsType = `${file.nameOf(fromOrm("FindManyOptions"), "type")}<${type}>`;
  const reading = method(
    "find",
    [`options?: ${optionsType}`],
    `${type}[]`,
    `\t\treturn this.manager.find(${type}, options);`,
  );
  const writing = (): string[] => {
    const row = parameterName(lowerFirst(entity.name));
    const isSoft = columnsOf(entity).some(({ role }) => role === "delete-date");
    const values = `values: ${file.nameOf(fromOrm("DeepPartial"), "type")}<${type}>`;
    const saving = file.list("\t\treturn this.manager.save(", [`this.manager.create(${type}, values)`], ");");
    const removal = isSoft ? "softRemove" : "remove";
    return [
      ...method("save", [values], type, ...saving),
      ...method(`async ${removal}`, [`${row}: ${type}`], "void", `\t\tawait this.manager.${removal}(${row});`),
    ];
  };
  const finders = (): string[] => [
    ...finder("findById", keyColumns(entity)),
    ...lookups(entity).flatMap((column) =>
      finder(`findBy${column.path.split(".").map(upperFirst).join("")}`, [column]),
    ),
  ];
  return file.finish([
    ...(nest ? [file.decorator({ module: "@nestjs/common", name: "Injectable", args: [] }, 0)] : []),
    `export class ${name} {`,
    ...constructorOf(request, file),
    ...(isView ? reading : [...finders(), ...reading, ...writing()]),
    "}",
  ]);
}
