/** What an entity's file has of TypeORM. */
import type { CodeStyle } from "../../../model/conventions";
import type { PrintedFile } from "../../../model/draft";
import type { EntityClass } from "../../print/classes";
import { printAssignment, printImport } from "../../print/code";
import { printRemark } from "../../print/comments";
import { classFile, namesUsedBy, type OrmParts } from "../../print/files";
import { packageName } from "../read/decorators";
import type { PrintContext } from "./context";
import { classOf } from "./entity";
import { unnamedKey } from "./foreign-keys";
import type { Plan } from "./plan";

export function entityFile(plan: Plan, context: PrintContext): PrintedFile {
  const { style } = context.options;
  const declared = classOf(plan, context);
  const used = namesUsedBy(declared);
  const parts: OrmParts = {
    imports: [typeormImport(declared, used, style)],
    provides: (name) => name === "Relation" || name === unnamedKey.name,
    declarations: used.has(unnamedKey.name) ? [printUnnamedKey(style)] : [],
  };
  return classFile(plan.entity, declared, parts, context);
}

function typeormImport(declared: EntityClass, used: Set<string>, style: CodeStyle): string {
  const names = new Set(
    [declared, ...declared.members].flatMap(({ decorators }) => decorators.map(({ name }) => name)),
  );
  if (declared.base) names.add(declared.base);
  // Under `isolatedModules`, a type in a decorated signature must be imported as one.
  return printImport([...[...names].sort(), ...(used.has("Relation") ? ["type Relation"] : [])], packageName, style);
}

function printUnnamedKey(style: CodeStyle): string {
  const declaration = printAssignment(`const ${unnamedKey.name}: object =`, unnamedKey.value, style);
  return [...printRemark(unnamedKey.remark, "", style), declaration].join("\n");
}
