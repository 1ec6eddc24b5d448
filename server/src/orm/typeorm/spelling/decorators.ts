import type { Expression, NewDecorator, SourceChange, Step } from "../../../model/change";
import type { Declared } from "../../../model/entity";
import type { DecoratorFact, ExternalRef } from "../../../model/facts";
import { contains, type Span } from "../../../model/span";
import { isUnknown } from "../../../model/unknown";
import type { Changes } from "../../spelling";

/** An export of the package that a neighbouring decorator comes from, which may be a fork. */
export function exportBeside(neighbour: DecoratorFact, name: string): ExternalRef {
  const parts = neighbour.module.split("/");
  return { module: parts.slice(0, neighbour.module.startsWith("@") ? 2 : 1).join("/"), name };
}

export function decoratorBeside(neighbour: DecoratorFact, name: string, ...args: Expression[]): NewDecorator {
  return { ...exportBeside(neighbour, name), args };
}

export function object(entries: Record<string, Expression>): Expression {
  return { kind: "object", entries };
}

export function isEditable(decorator: DecoratorFact): boolean {
  return decorator.direct && !decorator.condition;
}

/** Whether a part of an argument is written out in the decorator, rather than in a constant that it names. */
export function isInside(part: { at: Span } | undefined, whole: { at: Span }, decorator: DecoratorFact): boolean {
  return !!part && contains(decorator.at, whole.at) && contains(whole.at, part.at) && !contains(part.at, whole.at);
}

export function setArgument(decorator: DecoratorFact, path: [number, ...Step[]], value: Expression): Changes {
  return isEditable(decorator) ? [{ kind: "set-argument", decorator: decorator.at, path, value }] : undefined;
}

/** Every TypeORM decorator takes its options last. */
export function setOptions({ decorator }: Declared, entries: Record<string, Expression>): Changes {
  const last = decorator.args.at(-1);
  if (isUnknown(last)) return undefined;
  const replacesLast = last?.kind === "object" || (last?.kind === "literal" && last.value === undefined);
  return setArgument(decorator, [decorator.args.length - (replacesLast ? 1 : 0)], object(entries));
}

export function addDecorator(to: { nameAt: Span }, decorator: NewDecorator): SourceChange[] {
  return [{ kind: "add-decorator", on: to.nameAt, decorator }];
}

/** Whether an option is given as anything but a plain `false`, `null` or `undefined`. */
export function mayBeSet({ options }: Declared, key: string): boolean {
  const value = options.entries.get(key);
  return value ? value.kind !== "literal" || Boolean(value.value) : options.rest !== undefined;
}
