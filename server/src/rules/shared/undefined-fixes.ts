/** Ways to keep `undefined` out of a condition, in any ORM. */
import { linksOf, referenceOf } from "../../flow/references";
import { insertBefore, operandOf, sourceOf } from "../../flow/rewrite";
import { textAt } from "../../flow/tree";
import type { Entry } from "../../flow/written";
import type { SourceChange } from "../../model/change";
import type { Code } from "../../model/code";

/** Reading it twice does no harm. */
function isPlainRead({ value }: Entry): boolean {
  return referenceOf(linksOf(value).at(-1)?.of ?? value) !== undefined;
}

export function throwFirst(code: Code, entry: Entry): SourceChange[] | undefined {
  const { value } = entry;
  const text = textAt(code, value.at);
  if (!isPlainRead(entry)) return undefined;
  return insertBefore(
    code,
    value,
    `if (${text} === undefined) throw new Error(`,
    { literal: `${text} is missing` },
    ");",
  );
}

export function onlyIfDefined(code: Code, entry: Entry): SourceChange[] | undefined {
  const { value, at, keyAt } = entry;
  const spread = (test: string, kept: string): SourceChange[] => [
    { kind: "replace", at, code: `...(${test} ? { ${kept} } : {})` },
  ];
  if (isPlainRead(entry)) return spread(`${textAt(code, value.at)} !== undefined`, textAt(code, at));
  if (value.kind !== "conditional" || value.otherwise.kind !== "literal" || value.otherwise.value !== undefined)
    return undefined;
  const test = value.test.kind === "binary" ? sourceOf(code, value.test) : operandOf(code, value.test);
  return spread(test, `${textAt(code, keyAt)}: ${sourceOf(code, value.then)}`);
}
