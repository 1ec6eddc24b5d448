import { inserting, replacing } from "../../../flow/layout";
import { textAt } from "../../../flow/tree";
import type { Call, Code, CodeNode, CodeOf, FunctionNode } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import { handleAt } from "../../../orm/mikro-orm/usage/api";
import { contextDecoratorName, mayHaveRequestContext } from "../../../orm/mikro-orm/usage/writing/contexts";
import { mayGive } from "../../../orm/mikro-orm/usage/writing/options";
import type { Changes } from "../../../orm/spelling";
import { ambientOf, slotOf } from "../../../orm/transactions/ambient";
import { entriesOf, nestDecoratorName } from "../../../orm/transactions/callers";
import type { UsageContext } from "../../../orm/usage";
import { isAtLeast } from "../../../orm/versions";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

const kennel = (word: string): string =>
  example(`export class Kennel {
  constructor(private em: EntityManager) {}

  @Transactional()
  ${word}adopt(name: string) {
    return this.em.insert(Dog, { name });
  }
}`);

export const transactionalMethodInvalid: UsageRule = {
  id: "transactional-method-invalid",
  summary: "`@Transactional` or `@CreateRequestContext` is on a method that it cannot wrap.",
  orm: "mikro-orm",
  page: {
    explanation: `\`@Transactional\` throws as its file loads if the method is not \`async\`, even where it returns a promise. From version 7, so do \`@CreateRequestContext\` and \`@EnsureRequestContext\`.

All three look for a manager in a property called \`em\` or \`orm\`, or in the context that they are given, and throw at the call without one. \`@Transactional\` also takes that of a request or transaction around it, so it is left alone in a project that has request contexts. So is a class with a base class.

Fix: make the method \`async\`, or say where the manager is.`,
    wrong: kennel(""),
    right: kennel("async "),
  },
  check(context) {
    if (!/Transactional|RequestContext/.test(context.code.text)) return [];
    return context.code.nodes.flatMap((method) =>
      method.kind === "function" && method.body
        ? method.decorators.flatMap((each) => (each.kind === "call" ? checkDecorator(context, method, each) : []))
        : [],
    );
  },
};

function checkDecorator(context: UsageContext, method: FunctionNode, call: Call): RuleFinding[] {
  const name = contextDecoratorName(context, call);
  if (!name) return [];
  const { at } = call.callee;
  const needsAsync = name === "Transactional" || isAtLeast(context.units[0]!.info, 7);
  // A decorator that is applied earlier may have put an async function in the method's place.
  const isAsWritten = method.decorators.every(
    (each) => each.at.start <= call.at.start || nestDecoratorName(context, each),
  );
  if (needsAsync && isAsWritten && !method.async) {
    const message = `\`@${name}\` needs an \`async\` method, and \`${method.name}\` is none. Loading this file throws.`;
    return [{ severity: "error", message, at, fixes: offer("Make it async", makeAsync(context.code, method)) }];
  }
  const owner = method.parent;
  if (owner?.kind !== "class" || !lacksManager(context, owner, method, call, name)) return [];
  const message = `\`@${name}\` looks for a manager in \`this.em\` or \`this.orm\`, and \`${owner.name}\` has neither. Calling \`${method.name}\` throws.`;
  return [{ severity: "error", message, at, fixes: pointToManager(context, owner, call, name) }];
}

function makeAsync(code: Code, { role, nameAt, returns, parameters, body, at }: FunctionNode): Changes {
  if (role !== "method" || !nameAt || /\*\s*$/.test(code.text.slice(at.start, nameAt.start))) return undefined;
  const keyword = inserting(at, nameAt.start, "async ");
  if (!returns || (returns.kind === "named" && returns.path[0] === "Promise")) return [keyword];
  const start = parameters.at(-1)?.at.end ?? nameAt.end;
  const [, before, type] = /^([^]*?\)\s*:\s*)([^]*?)\s*$/.exec(code.text.slice(start, body!.at.start)) ?? [];
  if (!before || !type) return undefined;
  const typeAt = { file: at.file, start: start + before.length, end: start + before.length + type.length };
  return [keyword, replacing(typeAt, `Promise<${type}>`)];
}

function lacksManager(
  context: UsageContext,
  owner: CodeOf<"class">,
  method: FunctionNode,
  { args: [given] }: Call,
  name: string,
): boolean {
  const text = textAt(context.code, owner.at);
  const mayGetOne =
    owner.base !== undefined ||
    method.modifiers.includes("static") ||
    /\bthis\s*\)?\.(em|orm)\b|Object\.assign\(this/.test(text) ||
    owner.decorators.some((each) => !nestDecoratorName(context, each)) ||
    propertiesOf(owner).some((each) => each === "em" || each === "orm") ||
    context.filesContaining(`extends ${owner.name}`).length > 0;
  if (mayGetOne) return false;
  if (name !== "Transactional") return !given;
  if (mayGive(given, "context") || mayHaveRequestContext(context)) return false;
  const ambient = ambientOf(context, method)!;
  return (
    ambient.propagation.value !== "MANDATORY" && !entriesOf(context, ambient).some(({ state }) => state === "inside")
  );
}

function propertiesOf({ members }: CodeOf<"class">): string[] {
  return members.flatMap((member) => {
    if (member.kind === "other") return [];
    if (member.kind === "field" || member.role !== "constructor") return member.name ?? [];
    return member.parameters.flatMap(({ modifiers, variables }) => (modifiers.length > 0 ? variables[0]!.name : []));
  });
}

function pointToManager(context: UsageContext, owner: CodeOf<"class">, call: Call, name: string): Fix[] {
  const { at } = call;
  const self: CodeNode = { kind: "this", at, parent: call };
  const holders = propertiesOf(owner).filter((property) => {
    const member: CodeNode = { kind: "member", of: self, name: property, at, nameAt: at, optional: false };
    return /^(orm|manager|repository)$/.test(handleAt(context, member) ?? "");
  });
  const slot = name === "Transactional" ? slotOf({ call, optionsIndex: 0 }, "context") : undefined;
  return holders.slice(0, 3).flatMap((property) => {
    const provider = `(self: ${owner.name}) => self.${property}`;
    const change =
      call.args.length === 0 && name !== "Transactional"
        ? inserting(at, at.end - 1, provider)
        : slot && replacing(slot.at, slot.before + provider + slot.after);
    return offer(`Take the manager from ${property}`, change && [change]);
  });
}
