import type { ColumnProperty, Entity } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { parameterName } from "../../../source/edits/print";
import { lowerFirst } from "../../code-names";
import type { RepositoryRequest } from "../../scaffolder";
import { newFile, type NewFile } from "../../scaffolds/new-file";
import { finders, isTextOrNumber, method } from "../../scaffolds/repository";
import { corePackage } from "../packages";
import { heldBy } from "../persistence/held-values";
import { asSchema } from "../read/schemas";
import { primaryProperties } from "../schema/columns";
import { scalarTypeOf } from "../schema/scalar-types";
import { classOf } from "../spelling/properties";
import { importable, type ScaffoldContext } from "./context";

export const nestPackage = "@mikro-orm/nestjs";

/** The core's own, since Nest provides its manager for every driver. */
export function fromCore(file: NewFile, name: string, use: "value" | "type" = "type"): string {
  return file.nameOf({ module: corePackage, name }, use);
}

function nameOf(entity: Entity, file: NewFile, context: ScaffoldContext): string {
  return file.nameOf(importable(entity, context).ref, "value");
}

/** The schemas that it extends, whose properties version 6 leaves out of its type. */
function untypedBases(entity: Entity, context: ScaffoldContext): DeclarationRef[] {
  const { source, isV7 } = context;
  if (isV7 || classOf(context, entity)) return [];
  return entity.ancestors.filter((ref) => asSchema(source.valueOf(ref)) && source.isExported(ref));
}

/** What the entity manager is given for an entity: its class, or else its schema. */
export function valueOf(entity: Entity, file: NewFile, context: ScaffoldContext): string {
  const name = nameOf(entity, file, context);
  return untypedBases(entity, context).length > 0 ? `${name} as ${fromCore(file, "EntitySchema")}` : name;
}

export function rowTypeOf(entity: Entity, file: NewFile, context: ScaffoldContext): string {
  const name = nameOf(entity, file, context);
  if (classOf(context, entity)) return name;
  return [name, ...untypedBases(entity, context).map((ref) => file.nameOf(ref, "type"))]
    .map((each) => `${fromCore(file, "InferEntity")}<typeof ${each}>`)
    .join(" & ");
}

function constructorOf({ nest }: RepositoryRequest, file: NewFile): string[] {
  const name = nest?.dataSource;
  const inject = name && file.nameOf({ module: nestPackage, name: "InjectEntityManager" }, "value");
  const decorator = name ? `@${inject}(${file.text(name)}) ` : "";
  const manager = fromCore(file, "EntityManager", nest ? "value" : "type");
  return file.list("\tconstructor(", [`${decorator}private readonly em: ${manager}`], ") {}");
}

function isPlain(column: ColumnProperty, context: ScaffoldContext): boolean {
  if (column.member.annotation) return isTextOrNumber(column);
  const mapped = ifKnown(scalarTypeOf(context, column))?.mapped ?? "";
  return heldBy(context, column) === "other" && /^(string|character|text|uuid|integer|\w+int)$/.test(mapped);
}

export function repository(request: RepositoryRequest, context: ScaffoldContext): string {
  const { entity, name, nest } = request;
  const key = primaryProperties(entity);
  const isView = entity.kind === "view";
  if (!isView && key.length === 0) throw new Error(`${entity.name} has no primary key in sight.`);
  if (entity.options.entries.has("abstract"))
    throw new Error(`${entity.name} is abstract. Choose an entity that extends it.`);

  const file = newFile(request, [name]);
  const [value, spelt] = [valueOf(entity, file, context), rowTypeOf(entity, file, context)];
  const type = spelt === value ? value : file.claim(`${entity.name}Row`);
  const row = parameterName(lowerFirst(entity.name).replace(/^values$/, ""));
  const where = `where: ${fromCore(file, "FilterQuery")}<${type}> = {}`;
  const reading = method(
    file,
    "find",
    [where, "limit?: number"],
    `${type}[]`,
    `\t\treturn this.em.find(${value}, where, { limit });`,
  );
  const flushing = (verb: string, call: string): string[] =>
    method(file, `async ${verb}`, [`${row}: ${type}`], "void", `\t\tawait this.em.${call}(${row}).flush();`);
  const all = (): string[] => [
    ...finders(file, {
      entity,
      type,
      key,
      call: `this.em.findOne(${value}`,
      isPlain: (each) => isPlain(each, context),
    }),
    ...reading,
    ...method(
      file,
      "async create",
      [`values: ${fromCore(file, "EntityData")}<${type}>`],
      type,
      ...file.list(`\t\tconst ${row} = this.em.create(`, [value, "values", "{ partial: true }"], ");"),
      `\t\tawait this.save(${row});`,
      `\t\treturn ${row};`,
    ),
    ...flushing("save", "persist"),
    ...flushing("remove", "remove"),
  ];
  return file.finish([
    ...(type === value ? [] : [`type ${type} = ${spelt};`, ""]),
    ...(nest ? [file.decorator({ module: "@nestjs/common", name: "Injectable", args: [] }, 0)] : []),
    `export class ${name} {`,
    ...constructorOf(request, file),
    ...(isView ? reading : all()),
    "}",
  ]);
}
