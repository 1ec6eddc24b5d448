/** What a file declares at its top, for other files to ask about. */
import type { Code, CodeOf, FunctionNode } from "../model/code";
import type { DeclarationRef } from "../model/facts";
import { unknownType, type Shape, type Typing } from "../model/typing";
import { nodesIn } from "./tree";
import { baseOf, isAtTop, signatureOf, typingOf, typingOfVariable } from "./typings";

/** An inferred type is the whole way to it, which can be as long as the function that it comes from. */
const largestTyping = 200;

export function shapesIn(code: Code): Map<string, Shape> {
  const shapes = new Map(code.types);
  const add = (name: string, parts: Partial<Shape>): unknown =>
    shapes.set(name, { typeParameters: [], bases: [], members: {}, statics: {}, ...shapes.get(name), ...parts });
  for (const [name, variable] of code.variables) add(name, { value: trimmed(typingOfVariable(variable)) });
  for (const node of code.root.statements) {
    if (node.kind === "class" && isAtTop(node)) {
      const ref = { file: code.file, name: node.name ?? "default" };
      add(ref.name, classShape(node, ref));
    } else if (node.kind === "other" && code.text.startsWith("export default", node.at.start) && node.parts[0]) {
      add("default", { value: trimmed(typingOf(node.parts[0])) });
    }
  }
  return shapes;
}

function classShape(node: CodeOf<"class">, ref: DeclarationRef): Partial<Shape> {
  const [members, statics] = [new Map<string, Typing>(), new Map<string, Typing>()];
  const methods = node.members.filter((member) => member.kind === "function");
  const constructor = methods.find(({ role, body }) => role === "constructor" && body);
  for (const { modifiers, variables } of constructor?.parameters ?? [])
    if (modifiers.length > 0 && variables[0]) members.set(variables[0].name, typingOfVariable(variables[0]));
  for (const member of node.members) {
    if (member.kind === "other" || member.name === undefined) continue;
    const { name } = member;
    const side = member.modifiers.includes("static") ? statics : members;
    if (member.kind === "field") {
      side.set(name, member.type ?? (member.value ? typingOf(member.value) : assignedIn(constructor, name)));
    } else if (member.role === "getter") {
      side.set(name, signatureOf(member).returns);
    } else if (member.role === "method") {
      const overloads = methods.filter((each) => each.name === name && !each.body);
      const signatures = (overloads.length > 0 ? overloads : [member]).map(signatureOf);
      side.set(name, { kind: "function", signatures, origin: { ref, member: name } });
    }
  }
  const recordOf = (side: Map<string, Typing>): Record<string, Typing> =>
    Object.fromEntries([...side].map(([name, typing]) => [name, trimmed(typing)]));
  const base = baseOf(node);
  return {
    value: { kind: "class", ref },
    typeParameters: node.typeParameters,
    bases: base ? [trimmed(base)] : [],
    members: recordOf(members),
    statics: recordOf(statics),
  };
}

function assignedIn(constructor: FunctionNode | undefined, name: string): Typing {
  for (const node of constructor ? nodesIn(constructor, () => false) : []) {
    const target = node.kind === "assign" ? node.target : undefined;
    if (target?.kind === "member" && target.of.kind === "this" && target.name === name) return typingOf(node);
  }
  return unknownType;
}

function trimmed(typing: Typing): Typing {
  let left = largestTyping;
  return mapTyping(typing, () => (left-- > 0 ? undefined : unknownType));
}

/** A typing with each part for which `replace` has another in its place. What stays as it is, is not copied. */
export function mapTyping(typing: Typing, replace: (part: Typing) => Typing | undefined): Typing {
  function mapped(part: unknown): unknown {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) {
      const items = part.map(mapped);
      return items.every((item, index) => item === part[index]) ? part : items;
    }
    const replaced = typeof (part as Typing).kind === "string" ? replace(part as Typing) : undefined;
    if (replaced) return replaced;
    let fields = part as Record<string, unknown>;
    for (const key in part) {
      const value = mapped(fields[key]);
      if (value !== fields[key]) fields = { ...fields, [key]: value };
    }
    return fields;
  }
  return mapped(typing) as Typing;
}
