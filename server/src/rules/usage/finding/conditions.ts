/** What the rules on `null` and `undefined` in conditions share. */
import { operandOf, sourceOf } from "../../../flow/rewrite";
import { wholeOf } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { Code } from "../../../model/code";
import { packageName } from "../../../orm/typeorm/read/decorators";
import { pathOf } from "../../../orm/typeorm/usage/finds/keys";
import type { MissingValue } from "../../../orm/typeorm/usage/finds/missing-values";
import { hasJoinColumns } from "../../../orm/entities";

const isNull = { module: packageName, name: "IsNull" };

export function subjectOf(missing: MissingValue, nothing: string): string {
  const condition = `The condition on \`${missing.find.mapped!.entity.name}.${pathOf(missing)}\``;
  return missing.always
    ? `${condition} is \`${nothing}\`. TypeORM`
    : `${condition} may be \`${nothing}\`. TypeORM then`;
}

export function outcomeOf({ treatment }: MissingValue, dropped: string): string {
  if (treatment === "throws") return "throws.";
  return treatment === "equals" ? "compares with `= NULL`, which matches no row." : `leaves it out, so ${dropped}.`;
}

/** Undefined for a relation that has no column on this side. */
export function matchNull(code: Code, { entry, found, always }: MissingValue): SourceChange[] | undefined {
  if (found.kind === "embedded" || (found.kind === "relation" && !hasJoinColumns(found.property))) return undefined;
  const { value, shorthand, key } = entry;
  const last = value.kind === "conditional" ? value.otherwise : value.kind === "binary" ? value.right : value;
  if (last.kind === "literal") return [{ kind: "write", at: wholeOf(last), code: [isNull, "()"] }];
  const kept = always ? "" : `${value.kind === "name" ? sourceOf(code, value) : operandOf(code, value)} ?? `;
  return [{ kind: "write", at: wholeOf(value), code: [shorthand ? `${key}: ` : "", kept, isNull, "()"] }];
}
