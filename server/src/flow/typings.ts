/** How to work out the type of an expression, from its own file alone. */
import type { CodeNode, CodeOf, FunctionNode, Variable } from "../model/code";
import { keywordType, orUndefined, promiseOf, unknownType, type Signature, type Typing } from "../model/typing";
import { ancestorsOf, returnedBy } from "./tree";

/** Variables that each name the one before can make a chain of any length. */
const deepest = 600;
let depth = 0;

function remembered<T extends CodeNode | Variable>(holder: T, find: (holder: T) => Typing): Typing {
  if (!holder.typing && depth < deepest) {
    // What is defined in terms of itself meets this.
    holder.typing = unknownType;
    depth++;
    try {
      holder.typing = find(holder);
    } finally {
      depth--;
    }
  }
  return holder.typing ?? unknownType;
}

/** As declared: no condition around it narrows it. */
export function typingOf(node: CodeNode): Typing {
  return remembered(node, withAssertions);
}

function withAssertions(node: CodeNode): Typing {
  const typing = node.asserted ?? inferred(node);
  return node.nonNull ? { kind: "present", of: typing } : typing;
}

function inferred(node: CodeNode): Typing {
  switch (node.kind) {
    case "literal":
      return keywordType(node.value === null ? "null" : typeof node.value);
    case "text":
      return keywordType("string");
    case "name":
      return node.variable ? typingOfVariable(node.variable) : { kind: "value", file: node.at.file, name: node.name };
    case "this":
    case "super":
      return typingOfThis(node);
    case "member": {
      const member: Typing = { kind: "member", of: typingOf(node.of), name: node.name };
      return node.optional ? orUndefined(member) : member;
    }
    case "index":
      return node.key.kind === "literal"
        ? { kind: "member", of: typingOf(node.of), name: String(node.key.value) }
        : { kind: "element", of: typingOf(node.of) };
    case "call":
      return {
        kind: "result",
        callee: typingOf(node.callee),
        args: node.args.map(argumentTyping),
        typeArgs: node.typeArgs,
      };
    case "new":
      return { kind: "new", callee: typingOf(node.callee), typeArgs: node.typeArgs };
    case "await":
      return { kind: "awaited", of: typingOf(node.value) };
    case "array":
      return { kind: "array", element: node.items.length > 0 ? unionOf(node.items.map(typingOf)) : unknownType };
    case "spread":
      return { kind: "element", of: typingOf(node.value) };
    case "object": {
      const afterSpreads = node.entries.slice(node.entries.findLastIndex(({ kind }) => kind === "spread") + 1);
      const members = afterSpreads.flatMap((each) =>
        each.kind === "entry" && each.key ? [[each.key, typingOf(each.value)]] : [],
      );
      return { kind: "object", members: Object.fromEntries(members) as Record<string, Typing> };
    }
    case "conditional":
      return unionOf([typingOf(node.then), typingOf(node.otherwise)]);
    case "binary":
      if (node.operator !== "??" && node.operator !== "||") return unknownType;
      return unionOf([{ kind: "present", of: typingOf(node.left) }, typingOf(node.right)]);
    case "assign":
      return typingOf(node.value);
    case "function":
      return { kind: "function", signatures: [signatureOf(node)] };
    default:
      return unknownType;
  }
}

/** A callback's own type would lead back to the call, through its parameters. */
function argumentTyping(node: CodeNode): Typing {
  return node.kind === "function" ? unknownType : typingOf(node);
}

function unionOf(members: Typing[]): Typing {
  return members.length === 1 ? members[0]! : { kind: "union", members };
}

export function signatureOf(node: FunctionNode): Signature {
  const results = node.returns ? [] : returnedBy(node).map(typingOf);
  const result = results.length > 0 ? unionOf(results) : unknownType;
  return {
    typeParameters: node.typeParameters,
    parameters: node.parameters.map(({ type }) => type ?? unknownType),
    required: node.parameters.filter(({ optional, rest, value }) => !optional && !rest && !value).length,
    returns: node.returns ?? (node.async ? promiseOf<Typing>({ kind: "awaited", of: result }) : result),
  };
}

export function isAtTop(node: CodeNode): boolean {
  return node.parent !== undefined && node.parent.parent === undefined;
}

function typingOfThis(node: CodeNode): Typing {
  const holder = ancestorsOf(node).find(
    (each) => each.kind === "field" || (each.kind === "function" && each.role !== "arrow"),
  );
  const owner = holder?.parent;
  if (owner?.kind !== "class" || !isAtTop(owner)) return unknownType;
  const isStatic = (holder as FunctionNode).modifiers.includes("static");
  if (node.kind === "super") return owner.base && !isStatic ? baseOf(owner)! : unknownType;
  const ref = { file: node.at.file, name: owner.name ?? "default" };
  const args = owner.typeParameters.map((name): Typing => ({ kind: "type-parameter", name }));
  return isStatic ? { kind: "class", ref } : { kind: "instance", ref, args };
}

export function baseOf({ base, baseArgs }: CodeOf<"class">): Typing | undefined {
  return base && { kind: "new", callee: typingOf(base), typeArgs: baseArgs };
}

export function typingOfVariable(variable: Variable): Typing {
  return remembered(variable, () => {
    const { declaration, name, at, path, fallback, overloads } = variable;
    const ref = { file: at.file, name };
    if (declaration.kind === "class") return isAtTop(declaration) ? { kind: "class", ref } : unknownType;
    if (declaration.kind === "function") {
      const signatures = (overloads.length > 0 ? overloads : [declaration]).map(signatureOf);
      return { kind: "function", signatures, origin: isAtTop(declaration) ? { ref } : undefined };
    }
    if (declaration.kind !== "declaration") return unknownType;
    const typing = path.reduce<Typing>(
      (of, key) => (key === undefined ? unknownType : { kind: "member", of, name: key }),
      typingOfDeclaration(declaration, variable),
    );
    const isMade = typing.kind === "result" || typing.kind === "new";
    if (isMade && declaration.parent && isAtTop(declaration.parent)) return { kind: "constant", ref, of: typing };
    return fallback ? { kind: "present", of: typing } : typing;
  });
}

function typingOfDeclaration(declaration: CodeOf<"declaration">, { writes }: Variable): Typing {
  const { type, optional, value, parent } = declaration;
  if (type) return optional ? orUndefined(type) : type;
  if (parent?.kind === "function") {
    const call = parent.parent;
    if (call?.kind !== "call" && call?.kind !== "new") return unknownType;
    const [argument, index] = [call.args.indexOf(parent), parent.parameters.indexOf(declaration)];
    return argument < 0 ? unknownType : { kind: "callback-parameter", callee: typingOf(call.callee), argument, index };
  }
  const loop = parent?.parent;
  if (loop?.kind === "loop" && loop.over && loop.head[0] === parent)
    return { kind: "element", of: typingOf(loop.over) };
  if (value && value.kind !== "literal") return typingOf(value);
  const assigned = writes.map(({ parent }) => (parent?.kind === "assign" ? typingOf(parent.value) : unknownType));
  const all = [...(value ? [typingOf(value)] : []), ...assigned];
  return all.length > 0 ? unionOf(all) : unknownType;
}
