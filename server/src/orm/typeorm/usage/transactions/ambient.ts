/** What typeorm-transactional wraps: `@Transactional` methods, and the functions given to its two helpers. */
import { knownText } from "../../../../flow/text";
import { entryOf, hasHiddenKeys, throughVariables, wholeOf } from "../../../../flow/tree";
import type { Call, CodeNode, CodeOf, FunctionNode } from "../../../../model/code";
import type { Span } from "../../../../model/span";
import type { Changes } from "../../../spelling";
import type { UsageContext } from "../../../usage";

export const ambientPackage = "typeorm-transactional";

export interface Option {
  /** Undefined where it is only known at run time. */
  value?: string;
  entry?: CodeOf<"entry">;
}

export interface Ambient {
  call: Call;
  nameAt: Span;
  wrapped?: FunctionNode;
  /** Which of the call's arguments holds the options. */
  optionsIndex: number;
  propagation: Option;
  /** Its value is empty when none is given. */
  level: Option;
  connection: Option;
}

export function ambientsIn(context: UsageContext): Ambient[] {
  return context.once(listAmbients);
}

export function ambientOf(context: UsageContext, wrapped: FunctionNode): Ambient | undefined {
  return ambientsIn(context).find((each) => each.wrapped === wrapped);
}

/** Whether a library may put the project's plain repositories in a transaction. */
export function mayHaveAmbientTransactions(context: UsageContext): boolean {
  return [ambientPackage, "nest-transact"].some((name) => context.filesContaining(name).length > 0);
}

/** The name under which the library exports a value. */
export function exportNamed(context: UsageContext, node: CodeNode): string | undefined {
  const type = context.typeOf(node);
  return type.kind === "export" && type.module === ambientPackage ? type.name : undefined;
}

/** Where an option's value is written, with what must go around it if the option is not there yet. */
export interface Slot {
  at: Span;
  before: string;
  after: string;
}

export function slotOf({ call, optionsIndex }: Ambient, key: string): Slot | undefined {
  const { args, at } = call;
  const options = args[optionsIndex];
  const point = (start: number): Span => ({ file: at.file, start, end: start });
  if (!options) {
    const start = args[0] ? wholeOf(args[0]).end : at.end - 1;
    return { at: point(start), before: `${args[0] ? ", " : ""}{ ${key}: `, after: " }" };
  }
  if (options.kind !== "object") return undefined;
  const entry = entryOf(options, key);
  if (entry) return { at: entry.at, before: `${key}: `, after: "" };
  const last = options.entries.at(-1);
  return last
    ? { at: point(last.at.end), before: `, ${key}: `, after: "" }
    : { at: options.at, before: `{ ${key}: `, after: " }" };
}

export function fillSlot(slot: Slot | undefined, owner: "Propagation" | "IsolationLevel", value: string): Changes {
  const member = `.${value.replace(" ", "_")}`;
  return (
    slot && [
      { kind: "write", at: slot.at, code: [slot.before, { module: ambientPackage, name: owner }, member, slot.after] },
    ]
  );
}

function listAmbients(context: UsageContext): Ambient[] {
  if (!/Transactional|InTransaction/.test(context.code.text)) return [];
  return context.code.nodes.flatMap((call): Ambient[] => {
    if (call.kind !== "call") return [];
    const { callee, parent, args } = call;
    const isDecorator = parent?.kind === "function" && parent.decorators.includes(call);
    if (callee.kind !== "name" && !(callee.kind === "member" && callee.of.kind === "name")) return [];
    const name = exportNamed(context, callee) ?? "";
    if (isDecorator ? name !== "Transactional" : !/^(run|wrap)InTransaction$/.test(name)) return [];
    const optionsIndex = isDecorator ? 0 : 1;
    const wrapped = isDecorator ? parent : args[0]?.kind === "function" ? args[0] : undefined;
    const option = (key: string, otherwise: string): Option => optionOf(context, args[optionsIndex], key, otherwise);
    return [
      {
        call,
        nameAt: callee.kind === "member" ? callee.nameAt : callee.at,
        wrapped,
        optionsIndex,
        propagation: option("propagation", "REQUIRED"),
        level: option("isolationLevel", ""),
        connection: option("connectionName", "default"),
      },
    ];
  });
}

export function optionOf(context: UsageContext, given: CodeNode | undefined, key: string, otherwise: string): Option {
  if (!given) return { value: otherwise };
  const options = throughVariables(given);
  if (options.kind !== "object" || hasHiddenKeys(options)) return {};
  const entry = entryOf(options, key);
  if (!entry) return { value: otherwise };
  const [owner, member] = exportNamed(context, entry.value)?.split(".") ?? [];
  const value = owner === "IsolationLevel" ? member?.replace("_", " ") : member;
  return { value: value ?? knownText(context, entry.value), entry };
}

/** Whether the wrapped code surely runs in a transaction, or surely in none. */
export function stateOf({ propagation }: Ambient): "inside" | "outside" | undefined {
  if (/^(REQUIRED|REQUIRES_NEW|NESTED|MANDATORY)$/.test(propagation.value ?? "")) return "inside";
  return /^(NEVER|NOT_SUPPORTED)$/.test(propagation.value ?? "") ? "outside" : undefined;
}
