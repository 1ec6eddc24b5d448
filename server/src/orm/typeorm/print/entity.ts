import type { EntityDraft, PrintOptions } from "../../../model/draft";
import { snakeCase } from "../naming/strings";
import { decorator, lines, object, printDecorator, printImport } from "./code";
import { columnMember } from "./columns";
import { classConstraints } from "./constraints";
import type { Decoration, Member, PrintContext } from "./context";
import { relationMember } from "./relations";

export function printEntity(entity: EntityDraft, context: PrintContext, options: PrintOptions): string {
  const head = classDecoration(entity);
  const members = [
    ...entity.columns.map((column) => columnMember(column, entity, context)),
    ...entity.relations.map((relation) => relationMember(relation, entity, context)),
  ];
  return [
    ...imports(entity, head, members, options),
    "",
    ...printDecoration(head, ""),
    `export class ${entity.className} {`,
    members.map(printMember).join("\n\n"),
    "}",
    "",
  ].join("\n");
}

function classDecoration(entity: EntityDraft): Decoration {
  const name = entity.table === snakeCase(entity.className) ? undefined : entity.table;
  if (entity.kind === "view") {
    const expression = entity.definition === undefined ? undefined : lines(entity.definition);
    return {
      comment: ["Not synchronized: TypeORM would try to create the view again."],
      decorators: [decorator("ViewEntity", object({ name, expression, synchronize: false }))],
    };
  }
  const options = object({ withoutRowid: entity.withoutRowid || undefined });
  return { decorators: [decorator("Entity", name, options), ...classConstraints(entity)] };
}

function imports(entity: EntityDraft, head: Decoration, members: Member[], options: PrintOptions): string[] {
  const decorators = new Set([head, ...members].flatMap(({ decorators }) => decorators.map(({ name }) => name)));
  // Under `isolatedModules`, a type in a decorated signature must be imported as one.
  const types = members.some(({ type }) => type.startsWith("Relation<")) ? ["type Relation"] : [];
  const targets = new Set(entity.relations.map(({ target }) => target));
  targets.delete(entity.className);
  return [
    printImport([...[...decorators].sort(), ...types], "typeorm"),
    ...[...targets].sort().map((target) => printImport([target], `./${target}${options.importExtension}`)),
  ];
}

function printMember(member: Member): string {
  return [...printDecoration(member, "  "), `  ${member.name}!: ${member.type};`].join("\n");
}

function printDecoration({ comment = [], decorators }: Decoration, indent: string): string[] {
  return [...comment.map((line) => `${indent}// ${line}`), ...decorators.map((each) => printDecorator(each, indent))];
}
