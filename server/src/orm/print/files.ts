/** Whole files: their names, imports and enums. */
import { posix } from "node:path";
import type { CodeStyle } from "../../model/conventions";
import type { EntityDraft, EnumDraft, PrintedFile, PrintOptions } from "../../model/draft";
import { fileNameOf } from "../../model/file-names";
import { isWithin } from "../../model/paths";
import { printClass, type EntityClass } from "./classes";
import { namesIn, printImport, quote, statement } from "./code";

/** What an entity's file has of its ORM. */
export interface OrmParts {
  imports: string[];
  /** The names that those imports and `declarations` provide. */
  provides(name: string): boolean;
  declarations: string[];
}

export function classFile(
  entity: EntityDraft,
  declared: EntityClass,
  orm: OrmParts,
  context: { options: PrintOptions; entity(className: string): EntityDraft },
): PrintedFile {
  const { options } = context;
  const { style } = options;
  const enums = enumsOf([entity]);
  const others = [...namesUsedBy(declared)].filter((name) => name !== entity.className).sort();
  const imports = others.flatMap((name) => {
    const type = enums.find((each) => each.name === name);
    if (type) return type.shared ? printImport([name], specifierOf(enumFileName(type, options), options), style) : [];
    return orm.provides(name) ? [] : importOf(context.entity(name), options);
  });
  const blocks = [
    [...orm.imports, ...imports].join("\n"),
    ...enums.filter(({ shared }) => !shared).map((type) => printEnum(type, style)),
    ...orm.declarations,
    printClass(declared, style),
  ];
  const name = fileNameOf(entity.className, options.fileNaming);
  return { kind: "entity", name, text: textOf(blocks, style), table: entity.label, className: entity.className };
}

/** Entities import each other in circles, so an enum that one of them held might not be there yet for another. */
export function enumFiles(entities: EntityDraft[], options: PrintOptions): PrintedFile[] {
  const { style } = options;
  return enumsOf(entities)
    .filter(({ shared }) => shared)
    .map((type) => ({
      kind: "enum",
      name: enumFileName(type, options),
      text: textOf([printEnum(type, style)], style),
    }));
}

export function indexFile(entities: EntityDraft[], options: PrintOptions): PrintedFile {
  const { style } = options;
  const exports = entities
    .filter(({ existing }) => !existing || isWithin(options.folder, existing.file))
    .sort((a, b) => (a.className < b.className ? -1 : 1))
    .map((entity) => printImport([bindingOf(entity)], moduleOf(entity, options), style).replace("import", "export"));
  return {
    kind: "index",
    name: "index.ts",
    text: textOf([exports.join("\n") || statement("export {}", style)], style),
  };
}

export function fileOf({ className, existing }: EntityDraft, options: PrintOptions): string {
  return existing?.file ?? posix.join(options.folder, fileNameOf(className, options.fileNaming));
}

function textOf(blocks: string[], { lineEnd }: CodeStyle): string {
  return `${blocks.join("\n\n")}\n`.replaceAll("\n", lineEnd);
}

export function namesUsedBy(declared: EntityClass): Set<string> {
  const { members } = declared;
  const args = [declared, ...members].flatMap(({ decorators }) => decorators.flatMap((each) => each.args));
  const types = members.flatMap(({ type }) => type.flatMap((piece) => (typeof piece === "string" ? [] : piece.name)));
  return new Set([...args.flatMap(namesIn), ...types]);
}

function importOf(entity: EntityDraft, options: PrintOptions): string {
  const { style } = options;
  const module = moduleOf(entity, options);
  if (entity.existing?.exportedAs !== "default") return printImport([bindingOf(entity)], module, style);
  return statement(`import ${entity.className} from ${quote(module, style)}`, style);
}

function bindingOf({ className, existing }: EntityDraft): string {
  return !existing || existing.exportedAs === className ? className : `${existing.exportedAs} as ${className}`;
}

function moduleOf({ className, existing }: EntityDraft, options: PrintOptions): string {
  const file = existing ? posix.relative(options.folder, existing.file) : fileNameOf(className, options.fileNaming);
  return specifierOf(file, options);
}

function specifierOf(file: string, { importExtension }: PrintOptions): string {
  const path = file.replace(/\.([cm]?)[jt]sx?$/, (_, kind: string) => (kind ? `.${kind}js` : importExtension));
  return path.startsWith("../") ? path : `./${path}`;
}

function enumsOf(entities: EntityDraft[]): EnumDraft[] {
  return [...new Set(entities.flatMap(({ columns }) => columns.flatMap((column) => column.enum ?? [])))];
}

function enumFileName({ name }: EnumDraft, { fileNaming }: PrintOptions): string {
  return fileNameOf(name, { ...fileNaming, suffix: fileNaming.suffix && ".enum" });
}

function printEnum({ name, members }: EnumDraft, style: CodeStyle): string {
  const lines = members.map((member) => `${style.indent}${member.name} = ${quote(member.value, style)}`);
  return `export enum ${name} {\n${lines.join(",\n")}${style.trailingCommas ? "," : ""}\n}`;
}
