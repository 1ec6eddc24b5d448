/** Writes a file from lines that are indented by tabs and end in semicolons, in the project's style, with its imports. */
import { posix } from "node:path";
import type { Expression, NewDecorator, NewMember, Reference } from "../../model/change";
import { editedFile } from "../../source/edits/file";
import { exportedName } from "../../source/edits/modules";
import { parameterName, printExpression, printField, type Printer } from "../../source/edits/print";
import { unusedName } from "../code-names";
import type { Destination } from "../scaffolder";
import { arrow, decorator, fits, object, printDecorator, printImport, verbatim, type Value } from "../print/code";

export interface NewFile extends Printer {
  /** A name that nothing else in the file has. */
  claim(wanted: string): string;
  text(value: string): string;
  decorator(decorator: NewDecorator, depth: number): string;
  member(member: NewMember): string[];
  /** A list between `open` and `close`, with an item a line if it does not fit on one. `open` has the indentation. */
  list(open: string, items: string[], close: string): string[];
  finish(lines: string[]): string;
}

interface Import {
  specifier: string;
  name: string;
  local: string;
  typeOnly: boolean;
}

/** What new code uses without an import. */
const globals = ["Buffer", "Date", "Error", "Promise", "Record", "process"];

export function newFile({ file, conventions, textOf }: Destination, declared: string[]): NewFile {
  const { style, importExtension } = conventions;
  const taken = new Set([...globals, ...declared]);
  const imports = new Map<string, Import>();
  const indented = (line: string): string => line.replace(/^\t+/, (tabs) => style.indent.repeat(tabs.length));

  function claim(wanted: string): string {
    const name = unusedName(wanted, (each) => taken.has(each));
    taken.add(name);
    return name;
  }

  function locate(reference: Reference): Pick<Import, "specifier" | "name"> {
    if ("module" in reference) return { specifier: reference.module, name: reference.name };
    const name = exportedName(reference, textOf);
    if (name === undefined)
      throw new Error(`${reference.name} is not exported from ${posix.basename(reference.file)}.`);
    const path = posix.relative(posix.dirname(file), reference.file);
    const loaded = path.replace(/\.([cm]?)tsx?$/, (_, kind: string) => (kind ? `.${kind}js` : importExtension));
    return { specifier: loaded.startsWith("../") ? loaded : `./${loaded}`, name };
  }

  function nameOf(reference: Reference, use: "value" | "type"): string {
    const home = "module" in reference ? reference.module : reference.file;
    if (home === file || home === "global") return reference.name;
    const key = `${home}#${reference.name}`;
    const stem = posix.basename(home).replace(/\.\w+$/, "");
    const joined = stem.replace(/[\s._-](\w)/g, (_, letter: string) => letter.toUpperCase());
    const wanted =
      reference.name === "default"
        ? parameterName(joined.replace(/^[A-Z]/, (first) => first.toLowerCase()))
        : reference.name;
    if (!imports.has(key)) imports.set(key, { ...locate(reference), local: claim(wanted), typeOnly: true });
    const found = imports.get(key)!;
    found.typeOnly &&= use === "type";
    return found.local;
  }

  const printer: Printer = { ...editedFile(file, ""), quote: style.quote, nameOf };
  const text = (value: string): string => printExpression(printer, value);

  function importLines(): string[] {
    const rank = (specifier: string): number => (specifier.startsWith("node:") ? 0 : specifier.startsWith(".") ? 2 : 1);
    const specifiers = [...new Set([...imports.values()].map(({ specifier }) => specifier))];
    return specifiers
      .sort((a, b) => rank(a) - rank(b) || a.localeCompare(b, "en"))
      .map((specifier) => {
        const items = [...imports.values()].filter((item) => item.specifier === specifier);
        const [only] = items.length === 1 ? items : [];
        if (only?.name === "default")
          return `import ${only.typeOnly ? "type " : ""}${only.local} from ${text(specifier)};`;
        const isAllTypes = items.every(({ typeOnly }) => typeOnly);
        const names = items
          .sort((a, b) => Number(a.typeOnly) - Number(b.typeOnly) || a.name.localeCompare(b.name, "en"))
          .map(
            ({ name, local, typeOnly }) =>
              (typeOnly && !isAllTypes ? "type " : "") + (name === local ? name : `${name} as ${local}`),
          );
        if (!isAllTypes) return printImport(names, specifier, style);
        const narrower = { ...style, width: style.width - "type ".length };
        return printImport(names, specifier, narrower).replace("import", "import type");
      });
  }

  function codeOf(value: Expression): Value {
    if (typeof value !== "object") return value;
    if (value.kind === "array") return value.items.map(codeOf);
    if (value.kind === "object")
      return object(Object.fromEntries(Object.entries(value.entries).map(([key, entry]) => [key, codeOf(entry)])))!;
    if (value.kind !== "selector") return verbatim(printExpression(printer, value));
    const parameter = parameterName(value.parameter);
    return arrow(parameter, verbatim([parameter, ...value.path].join(".")));
  }

  const printed = (each: NewDecorator, depth: number): string =>
    printDecorator(decorator(nameOf(each, "value"), ...each.args.map(codeOf)), style.indent.repeat(depth), style);

  return {
    ...printer,
    claim,
    text,
    decorator: printed,
    member: (member) => [
      ...member.decorators.map((each) => printed(each, 1)),
      `\t${printField({ ...printer, semicolon: ";" }, member)}`,
    ],
    list(open, items, close) {
      const gap = open.endsWith("{") ? " " : "";
      const oneLine = open + gap + items.join(", ") + gap + close;
      const indent = /^\t*/.exec(open)![0];
      return fits(indented(oneLine), style)
        ? [oneLine]
        : [open, ...items.map((item) => `${indent}\t${item},`), indent + close];
    },
    finish(lines) {
      const head = importLines();
      let code = [...head, ...(head.length > 0 ? [""] : []), ...lines, ""].map(indented).join("\n");
      if (!style.semicolons) code = code.replace(/;$/gm, "");
      if (!style.trailingCommas) code = code.replace(/,(?=\n\s*[)\]}])/g, "");
      return code.replace(/\r?\n/g, style.lineEnd);
    },
  };
}
