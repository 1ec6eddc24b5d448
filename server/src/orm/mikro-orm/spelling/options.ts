/** Changing what a property, an entity or a constraint says, in whichever of MikroORM's three forms it is written. */
import type { Expression, Slot } from "../../../model/change";
import type { Declared } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import { contains } from "../../../model/span";
import { isUnknown } from "../../../model/unknown";
import { given, isEditable, object, saysAll, type Options } from "../../options";
import type { Changes } from "../../spelling";
import { spreadingMethods } from "../read/builders";
import { leadingCount, leadingOptions } from "../read/decorators";

/** An option that is undefined goes. Those that already say what is wanted are left alone. */
export function setOptions(declared: Declared, options: Options): Changes {
  const { decorator } = declared;
  const wanted = Object.fromEntries(
    Object.entries(options).filter(([key, value]) => !saysAll(declared.options, { [key]: value })),
  );
  if (Object.keys(wanted).length === 0) return [];
  if (decorator.standsFor === "builder") return setCalls(declared, wanted);
  if (decorator.standsFor === "object")
    return [{ kind: "set-entries", at: decorator.at, entries: given(wanted), without: removedIn(wanted) }];
  return isEditable(decorator) && !isUnknown(decorator.args.at(-1)) ? setArguments(declared, wanted) : undefined;
}

function removedIn(wanted: Options): string[] {
  return Object.keys(wanted).filter((key) => wanted[key] === undefined);
}

function setArguments({ decorator }: Declared, wanted: Options): Changes {
  const { name, args } = decorator;
  const count = leadingCount(decorator);
  const keys = leadingOptions.get(name) ?? [];
  const rest = { ...wanted };
  const leading = keys.slice(0, count).map((key, from): Slot | undefined => {
    if (!(key in wanted)) return { from };
    delete rest[key];
    return wanted[key] === undefined ? undefined : { from, value: wanted[key] };
  });
  const hasOptions = args.length > count || Object.keys(given(rest)).length > 0;
  if (count === 1 && keys.length === 2 && name !== "OneToOne" && hasOptions) {
    // The options are the third argument, and only the second can name the other side.
    leading.push(rest.mappedBy === undefined ? undefined : { value: rest.mappedBy });
    delete rest.mappedBy;
  }
  const options: Slot = {
    from: args[count]?.kind === "object" ? count : undefined,
    value: object(given(rest)),
    without: Object.fromEntries(removedIn(rest).map((key) => [key, { kind: "undefined" }])),
  };
  // `@Enum` takes a function for its items or else its options, but not both.
  if (name === "Enum" && count === 1 && (hasOptions || isList(wanted.items))) return enumWithOptions(decorator, wanted);
  const needsPlaceholder = name !== "OneToOne" && (options.from !== undefined || Object.keys(given(rest)).length > 0);
  const slots = leading.flatMap((slot): Slot[] =>
    slot ? [slot] : needsPlaceholder ? [{ value: { kind: "undefined" } }] : [],
  );
  return [{ kind: "arrange-arguments", decorator: decorator.at, slots: [...slots, options] }];
}

export function isList(value: Expression | undefined): value is Expression & { kind: "array" } {
  return typeof value === "object" && value.kind === "array";
}

function enumWithOptions(decorator: DecoratorFact, wanted: Options): Changes {
  const { at } = decorator.args[0]!;
  if (!contains(decorator.at, at)) return undefined;
  if ("items" in wanted) return [{ kind: "set-value", at, value: object(given(wanted)) }];
  return [
    {
      kind: "arrange-arguments",
      decorator: decorator.at,
      slots: [{ from: 0, under: "items", value: object(given(wanted)) }],
    },
  ];
}

/** These take no argument, so only leaving them out says no. */
const switches = /^(nullable|ref|hidden|version|lazy|primary|array|owner|mapToPk)$/;

/** What a builder's method is given for an option. Undefined where the call is left out. */
export function argumentsOfCall(key: string, value: Expression | undefined): Expression[] | undefined {
  if (value === undefined || (value === false && switches.test(key))) return undefined;
  if (value === true && key !== "default") return [];
  return spreadingMethods.has(key) && isList(value) ? value.items : [value];
}

function setCalls({ decorator }: Declared, wanted: Options): Changes {
  // The call that starts the chain gives these, and no method changes them.
  if (["entity", "items", "kind"].some((key) => key in wanted)) return undefined;
  const calls = Object.entries(wanted).map(([key, value]) => [key, argumentsOfCall(key, value)]);
  return [{ kind: "set-calls", at: decorator.at, calls: Object.fromEntries(calls) as Record<string, Expression[]> }];
}
