import type { NewDecorator, SourceChange } from "../../../model/change";
import type { DeclarationRef } from "../../../model/facts";
import { refOf, type NewClass } from "../../../model/scaffold";
import { printEntry, printExpression, printKey } from "../../../source/edits/print";
import { given, list, object, optionArgs, type Options } from "../../options";
import type { Destination } from "../../scaffolder";
import { ormBase } from "../../scaffolds/classes";
import { asRelation, classLines, isKeyedByLinks } from "../../scaffolds/new-class";
import { newFile, type NewFile } from "../../scaffolds/new-file";
import { decoratorFor } from "../spelling/imports";
import { builderFor, memberFor, type NewProperty } from "../spelling/properties";
import { fromOrm, type ScaffoldContext } from "./context";
import { keyProperty } from "./keys";
import { scalarProperty } from "./property-types";
import { inverseChanges, inverseSide, ownSide } from "./relations";

function propertiesOf(wanted: NewClass, self: DeclarationRef, context: ScaffoldContext): NewProperty[] {
  const { key, links, properties, relations } = wanted;
  const asLink = { primary: isKeyedByLinks(wanted, context) || undefined, deleteRule: "cascade" };
  return [
    ...(key === undefined ? [] : [keyProperty(key, context)]),
    ...links.map((link) => ownSide(asRelation(link), self, context, asLink)),
    ...properties.map((property) => scalarProperty(property, context)),
    ...relations.map((relation) => ownSide(relation, self, context)),
    ...relations.flatMap((each) => (each.target === undefined && each.inverse ? inverseSide(each, self, context) : [])),
  ];
}

function entityOptions({ kind, name, table }: NewClass, { naming }: ScaffoldContext): Options {
  if (kind === "embeddable") return {};
  if (kind === "base-class") return { abstract: true };
  return { tableName: table === naming("classToTableName", name) ? undefined : table };
}

/** Undefined unless it is an association with a key of its own. */
function uniqueLinks(wanted: NewClass, context: ScaffoldContext): Options | undefined {
  const isUnique = wanted.kind === "association" && !isKeyedByLinks(wanted, context);
  return isUnique ? { properties: list(wanted.links.map(({ name }) => name)) } : undefined;
}

function asClass(wanted: NewClass, properties: NewProperty[], file: NewFile, context: ScaffoldContext): string[] {
  const { kind, base, links } = wanted;
  const decorator = (name: string, options: Options): NewDecorator =>
    decoratorFor(context, context.model, name, ...optionArgs(options));
  const unique = uniqueLinks(wanted, context);
  const keyNames = (): string => printExpression(file, list(links.map(({ name }) => name)));
  return classLines(file, wanted, {
    base: base === undefined ? undefined : base === ormBase ? fromOrm(context, "BaseEntity") : refOf(base),
    decorators: [
      decorator(kind === "embeddable" ? "Embeddable" : "Entity", entityOptions(wanted, context)),
      ...(unique ? [decorator("Unique", unique)] : []),
    ],
    members: properties.map((property) => memberFor(context, context.model, property)),
    first: isKeyedByLinks(wanted, context)
      ? `\t[${file.nameOf(fromOrm(context, "PrimaryKeyProp"), "value")}]?: ${keyNames()};`
      : undefined,
  });
}

function asDefinition(wanted: NewClass, properties: NewProperty[], file: NewFile, context: ScaffoldContext): string[] {
  const { kind, name, base, links } = wanted;
  const unique = uniqueLinks(wanted, context);
  const options = given({
    name,
    embeddable: kind === "embeddable" || undefined,
    ...entityOptions(wanted, context),
    extends: base === undefined ? undefined : { kind: "reference", to: refOf(base) },
    primaryKeys: isKeyedByLinks(wanted, context) ? list(links.map((link) => link.name)) : undefined,
    uniques: unique && list([object(given(unique))]),
  });
  // Only version 7 exports the builders.
  const start = context.isV7 ? fromOrm(context, "p") : file.claim("p");
  const entries = properties.map(
    (each) => `\t\t${printKey(file, each.name)}: ${printExpression(file, builderFor(start, each))},`,
  );
  const [open, close] = typeof start === "string" ? [`(${start}) => ({`, "})"] : ["{", "}"];
  return [
    `export const ${name} = ${file.nameOf(fromOrm(context, "defineEntity"), "value")}({`,
    ...Object.entries(options).map(([key, value]) => `\t${printEntry(file, key, value)},`),
    ...(entries.length > 0 ? [`\tproperties: ${open}`, ...entries, `\t${close},`] : ["\tproperties: {},"]),
    "});",
  ];
}

export function newClass(
  wanted: NewClass,
  destination: Destination,
  context: ScaffoldContext,
): { text: string; changes: SourceChange[] } {
  const self = { file: destination.file, name: wanted.name };
  const file = newFile(destination, [wanted.name]);
  const write = context.definesEntities ? asDefinition : asClass;
  return {
    text: file.finish(write(wanted, propertiesOf(wanted, self, context), file, context)),
    changes: inverseChanges([...wanted.links.map(asRelation), ...wanted.relations], self, context),
  };
}
