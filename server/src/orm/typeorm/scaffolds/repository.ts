import { columnsOf, type ColumnProperty, type Entity } from "../../../model/entity";
import { parameterName } from "../../../source/edits/print";
import { lowerFirst } from "../../code-names";
import type { RepositoryRequest } from "../../scaffolder";
import { newFile, type NewFile } from "../../scaffolds/new-file";
import { finders, isTextOrNumber, method } from "../../scaffolds/repository";
import { isAtLeast } from "../../versions";
import { nestPackage } from "../discovery/nest";
import { fromOrm, type ScaffoldContext } from "./context";

export function keyColumns(entity: Entity): ColumnProperty[] {
  return columnsOf(entity).filter(({ primary }) => primary === true);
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
  const optionsType = `${file.nameOf(fromOrm("FindManyOptions"), "type")}<${type}>`;
  const reading = method(
    file,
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
      ...method(file, "save", [values], type, ...saving),
      ...method(file, `async ${removal}`, [`${row}: ${type}`], "void", `\t\tawait this.manager.${removal}(${row});`),
    ];
  };
  const finding = {
    entity,
    type,
    key: keyColumns(entity),
    call: `this.manager.findOneBy(${type}`,
    isPlain: isTextOrNumber,
  };
  return file.finish([
    ...(nest ? [file.decorator({ module: "@nestjs/common", name: "Injectable", args: [] }, 0)] : []),
    `export class ${name} {`,
    ...constructorOf(request, file),
    ...(isView ? reading : [...finders(file, finding), ...reading, ...writing()]),
    "}",
  ]);
}
