/** Applies a written decorator to a stand-in for its class, and sees which package decorators end up applied. */
import type { Span } from "../../model/span";
import { unknown, type Unknown } from "../../model/unknown";
import { call } from "./calls";
import type { Heap } from "./heap";
import { choose, type AppliedDecorator, type Application, type Machine } from "./machine";
import { describeExternal, literal, whyUnknown, type Live } from "./values";

const deepestSearch = 6;

export interface DecoratorEffects {
  applied: AppliedDecorator[];
  escaped?: Unknown;
}

/** `key` is the decorated member, or undefined for the class. */
export function applyDecorator(
  machine: Machine,
  decorator: Live,
  className: string,
  key: string | undefined,
  at: Span,
): DecoratorEffects {
  const { heap } = machine;
  const application: Application = {
    key,
    applied: heap.slot<AppliedDecorator[]>([], (a, b, condition) => mergeApplied(heap, a, b, condition)),
  };
  const target: Live = { kind: "target", className, at };
  machine.application = application;
  try {
    call(machine, decorator, key === undefined ? [target] : [target, literal(key, at)], at);
  } finally {
    machine.application = undefined;
  }
  return { applied: application.applied.value, escaped: application.escaped };
}

/** A decorator that both sides of a choice apply is surely applied, whatever its arguments are. */
function mergeApplied(
  heap: Heap,
  a: AppliedDecorator[],
  b: AppliedDecorator[],
  condition: Unknown,
): AppliedDecorator[] {
  const under = (each: AppliedDecorator): AppliedDecorator => ({
    ...each,
    conditions: [...each.conditions, condition],
  });
  const unpaired = b.filter((each) => !a.includes(each));
  const merged = a.map((left) => {
    if (b.includes(left)) return left;
    const index = unpaired.findIndex(
      (each) => each.module === left.module && each.name === left.name && each.key === left.key,
    );
    if (index < 0) return under(left);
    const right = unpaired.splice(index, 1)[0]!;
    const args = heap.joinArguments(left.args, right.args, condition);
    return { ...left, args, conditions: [...left.conditions, ...right.conditions] };
  });
  return [...merged, ...unpaired.map(under)];
}

/** Records `Column(options)(target, key)` and the like. False for a call of any other shape. */
export function applyPackageDecorator(machine: Machine, decorator: Live, args: Live[]): boolean {
  const { application, heap } = machine;
  const [target, key] = args;
  if (!application || target?.kind !== "target") return false;
  if (decorator.kind !== "call" && decorator.kind !== "external") return false;
  const { module, name } = decorator.kind === "call" ? decorator.callee : decorator;
  if (module === "global" || (key && key.kind !== "literal")) return false;

  const given = decorator.kind === "call" ? decorator.args : [];
  if (module === "@nestjs/common" && name === "applyDecorators") {
    for (const part of given) call(machine, part, args, decorator.at);
  } else {
    const applied = {
      module,
      name,
      args: given,
      conditions: [],
      key: typeof key?.value === "string" ? key.value : undefined,
    };
    heap.write(application.applied, [...application.applied.value, applied]);
  }
  return true;
}

/** Called for a function that is not followed, which may use the class or call back at any time. */
export function noteHandOver(machine: Machine, callee: Live, args: Live[], at: Span): void {
  const { application } = machine;
  if (!application) return;
  const isInert =
    callee.kind === "external" &&
    callee.module === "global" &&
    /^(Reflect\.(?!decorate|apply)|Object\.|console\.)/.test(callee.name);
  if (isInert) return;
  if (callee.kind === "external" && callee.module !== "global") {
    // Whether that package can map anything is for the ORM's reader to say.
    if (holdsTarget(args, 0)) {
      const applied = { module: callee.module, name: callee.name, args: [], conditions: [], key: application.key };
      machine.heap.write(application.applied, [...application.applied.value, applied]);
    }
    return;
  }
  noteEscape(machine, args, () => {
    if (callee.kind === "external") return `${describeExternal(callee)} was not found`;
    if (at === machine.home) return whyUnknown(callee).reason;
    const [name] = machine.parse(at.file)!.text.slice(at.start, at.end).split("(");
    return `it passes the class to \`${name}\``;
  });
  const cause = whyUnknown(callee);
  for (const callback of args) {
    if (callback.kind === "closure")
      choose(machine, cause, [() => call(machine, callback, [cause, cause], at), () => cause]);
  }
}

export function noteEscape({ application, home }: Machine, values: Live[], reason: () => string): void {
  if (application && holdsTarget(values, 0)) application.escaped ??= unknown(reason(), home!);
}

function holdsTarget(values: Iterable<Live>, depth: number): boolean {
  if (depth > deepestSearch) return false;
  return [...values].some((value) => {
    if (value.kind === "array") return holdsTarget(value.slot.value.items, depth + 1);
    if (value.kind === "object") return holdsTarget(value.slot.value.entries.values(), depth + 1);
    if (value.kind === "unknown") return holdsTarget(value.candidates ?? [], depth + 1);
    return value.kind === "target";
  });
}
