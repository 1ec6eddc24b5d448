/** What typeorm-transactional wraps: `@Transactional` methods, and the functions given to its two helpers. */
import { knownText } from "../../../../flow/text";
import type { CodeNode } from "../../../../model/code";
import type { Changes } from "../../../spelling";
import { readOption, type Ambient, type Option, type Slot } from "../../../transactions/ambient";
import type { UsageContext } from "../../../usage";

export const ambientPackage = "typeorm-transactional";

export function ambientsIn(context: UsageContext): Ambient[] {
  return context.once(listAmbients);
}

/** Whether a library may put the project's plain repositories in a transaction. */
export function mayHaveAmbientTransactions(context: UsageContext): boolean {
  return [ambientPackage, "nest-transact"].some((name) => context.filesContaining(name).length > 0);
}

/** The name under which the library exports a value. */
function exportNamed(context: UsageContext, node: CodeNode): string | undefined {
  const type = context.typeOf(node);
  return type.kind === "export" && type.module === ambientPackage ? type.name : undefined;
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
        runsAtOnce: name === "runInTransaction",
        optionsIndex,
        propagation: option("propagation", "REQUIRED"),
        level: option("isolationLevel", ""),
        connection: option("connectionName", "default"),
      },
    ];
  });
}

export function optionOf(context: UsageContext, given: CodeNode | undefined, key: string, otherwise: string): Option {
  return readOption(given, key, otherwise, (node) => {
    const [owner, member] = exportNamed(context, node)?.split(".") ?? [];
    return (owner === "IsolationLevel" ? member?.replace("_", " ") : member) ?? knownText(context, node);
  });
}
