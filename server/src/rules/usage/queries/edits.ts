/** Changes to a builder's strings and steps. */
import type { Span } from "../../../model/span";
import type { Changes } from "../../../orm/spelling";
import type { Step } from "../../../orm/typeorm/usage/builders";
import type { Fragment } from "../../../orm/typeorm/usage/builders/fragments";

export type Stretch = { start: number; end: number };

/** Where to report a stretch of SQL: on itself, or on the argument that it comes in by. */
export function placeOf({ built, node }: Fragment, { start, end }: Stretch): Span {
  return built.spanOf(start, end) ?? node.at;
}

/** Takes only text that needs no escape in any string. */
export function rewrite({ built }: Fragment, { start, end }: Stretch, code: string): Changes {
  const at = built.spanOf(start, end);
  return at && /^[\p{L}\p{N}_$.:() ]*$/u.test(code) ? [{ kind: "replace", at, code }] : undefined;
}

export function renameStep({ methodAt }: Step, code: string): Changes {
  return [{ kind: "replace", at: methodAt, code }];
}
