/** Changing a decorator's options, and leaving alone those that already say what is wanted. */
import type { Expression, Slot } from "../../../model/change";
import type { Declared } from "../../../model/entity";
import type { DecoratorFact, ObjectValue } from "../../../model/facts";
import type { ReferentialAction } from "../../../model/schema";
import { isUnknown, type Maybe } from "../../../model/unknown";
import type { Changes } from "../../spelling";
import { given, isEditable, object, says, saysAll, type Options } from "../../options";

export function unlessDefault(name: string | undefined, implicit: Maybe<string>): string | undefined {
  return name === implicit ? undefined : name;
}

export function actionOption(action: ReferentialAction, implicit?: ReferentialAction): Expression | undefined {
  if (action === implicit) return undefined;
  // TypeORM's types spell this rule "DEFAULT", but it copies the text into SQL as it is.
  return action === "SET DEFAULT" ? { kind: "unchecked", text: action } : action;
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
  if (saysAll(options, wanted)) return [];
  return arrange(decorator, [...leadingSlots(decorator), optionsSlot(decorator, options, wanted)]);
}
