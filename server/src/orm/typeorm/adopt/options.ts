/** Changing a decorator's options, and leaving alone those that already say what is wanted. */
import type { Expression, Slot } from "../../../model/change";
import type { Declared } from "../../../model/entity";
import type { DecoratorFact, ObjectValue, Value } from "../../../model/facts";
import type { ReferentialAction } from "../../../model/schema";
import { isUnknown, type Maybe } from "../../../model/unknown";
import type { Changes } from "../../spelling";
import { isEditable, object } from "../spelling/decorators";

/** Undefined stands for TypeORM's default, so that the option goes. */
export type Options = Record<string, Expression | undefined>;

export function given(options: Options): Record<string, Expression> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as never;
}

/** The options as the last of a new decorator's arguments, if there are any. */
export function optionArgs(options: Options): Expression[] {
  return Object.keys(given(options)).length > 0 ? [object(given(options))] : [];
}

export function list(items: Expression[]): Expression {
  return { kind: "array", items };
}

export function unlessDefault(name: string | undefined, implicit: Maybe<string>): string | undefined {
  return name === implicit ? undefined : name;
}

export function actionOption(action: ReferentialAction, implicit?: ReferentialAction): Expression | undefined {
  if (action === implicit) return undefined;
  // TypeORM's types spell this rule "DEFAULT", but it copies the text into SQL as it is.
  return action === "SET DEFAULT" ? { kind: "unchecked", text: action } : action;
}

export function says(written: Value | undefined, wanted: Expression): boolean {
  if (typeof wanted !== "object") return written?.kind === "literal" && written.value === wanted;
  if (wanted.kind === "lazy-text") return written?.kind === "function" && says(written.returns, wanted.text);
  if (wanted.kind !== "array" || written?.kind !== "array") return false;
  return written.items.length === wanted.items.length && wanted.items.every((item, i) => says(written.items[i], item));
}

/** The argument that holds the options, which every TypeORM decorator takes last. */
export function optionsSlot({ args }: DecoratorFact, options: ObjectValue, wanted: Options): Slot {
  const changed = Object.entries(wanted).filter(([key, value]) =>
    value === undefined ? options.entries.has(key) : !says(options.entries.get(key), value),
  );
  const removed = changed.filter(([, value]) => value === undefined);
  return {
    from: args.at(-1)?.kind === "object" ? args.length - 1 : undefined,
    value: object(given(Object.fromEntries(changed))),
    without: Object.fromEntries(removed.map(([key]) => [key, { kind: "undefined" }])),
  };
}

/** The arguments before the options, as they are. */
export function leadingSlots({ args }: DecoratorFact): Slot[] {
  const last = args.at(-1);
  const endsInOptions = last?.kind === "object" || (last?.kind === "literal" && last.value === undefined);
  return args.slice(0, endsInOptions ? -1 : undefined).map((_, from) => ({ from }));
}

export function arrange(decorator: DecoratorFact, slots: Slot[]): Changes {
  if (!isEditable(decorator) || isUnknown(decorator.args.at(-1))) return undefined;
  return [{ kind: "arrange-arguments", decorator: decorator.at, slots }];
}

export function alterOptions({ decorator, options }: Declared, wanted: Options): Changes {
  const isSaid = ([key, value]: [string, Expression | undefined]): boolean =>
    value === undefined ? !options.entries.has(key) : says(options.entries.get(key), value);
  if (Object.entries(wanted).every(isSaid)) return [];
  return arrange(decorator, [...leadingSlots(decorator), optionsSlot(decorator, options, wanted)]);
}

/** All of the parts, or nothing if one cannot be written. */
export function together(...parts: Changes[]): Changes {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
