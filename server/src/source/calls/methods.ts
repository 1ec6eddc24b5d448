/** Asks one of the project's objects for a member, as a library that was handed the object would. */
import { createHash } from "node:crypto";
import { ts } from "ts-morph";
import type { Value } from "../../model/facts";
import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { computeOnPlain } from "../evaluate/builtins";
import { call } from "../evaluate/calls";
import { evaluate } from "../evaluate/expressions";
import { freeze, thaw } from "../evaluate/freeze";
import type { Plain } from "../evaluate/heap";
import { withinLimits, type Machine } from "../evaluate/machine";
import { readMember } from "../evaluate/members";
import { scopeAt } from "../evaluate/scope";
import { literal, type Live } from "../evaluate/values";
import { nodeAround } from "../syntax";

export function member(machine: Machine, owner: Value, name: string, args: Plain[] | undefined): Value {
  const { at } = owner;
  machine.standIn = (callee, [algorithm], site) => {
    const isHash = callee.module === "crypto" && callee.name === "createHash" && algorithm?.kind === "literal";
    const kind = isHash ? String(algorithm.value) : "";
    return /^(md5|sha(1|224|256|384|512))$/i.test(kind) ? hashObject(machine, kind, site) : undefined;
  };
  return withinLimits(machine, at, () => {
    const found = readMember(machine, thaw(machine, owner), name, at);
    const given = args?.map((arg) => machine.heap.fromPlain(arg, at));
    return freeze(machine, given ? call(machine, found, given, at) : found);
  });
}

export function callMethod(machine: Machine, owner: Value, name: string, args: Value[]): Value {
  const { at } = owner;
  return withinLimits(machine, at, () => {
    const method = readMember(machine, thaw(machine, owner), name, at);
    const given = args.map((arg) => thaw(machine, arg));
    return freeze(machine, call(machine, method, given, at));
  });
}

/** A fact keeps only what a function returns for any arguments, so it is found again by its place. */
export function callFunction(machine: Machine, { at }: Value, args: Value[]): Value {
  const tree = machine.parse(at.file);
  const isCode = (node: ts.Node): node is ts.Expression | ts.MethodDeclaration =>
    ts.isExpression(node) || ts.isMethodDeclaration(node);
  const node = tree && nodeAround(tree, at, isCode);
  if (!node) return unknown("the function is not in sight", at);
  return withinLimits(machine, at, () => {
    const scope = scopeAt(machine, node.parent);
    const callee: Live = ts.isMethodDeclaration(node)
      ? { kind: "closure", node, scope, at }
      : evaluate(machine, scope, node);
    const given = args.map((arg) => thaw(machine, arg));
    return freeze(machine, call(machine, callee, given, at));
  });
}

function hashObject(machine: Machine, algorithm: string, at: Span): Live {
  const { heap } = machine;
  const input = heap.variable(literal("", at));
  const update = ([text = literal(undefined, at), encoding = literal("utf8", at)]: Live[]): Live => {
    const append = (before: Plain, more: Plain, as: Plain): Plain => {
      if (typeof more !== "string") throw new TypeError("Only text can be hashed.");
      return String(before) + Buffer.from(more, as as BufferEncoding).toString("hex");
    };
    heap.write(input, computeOnPlain(machine, [input.value, text, encoding], at, append));
    return hash;
  };
  const digest = (args: Live[]): Live =>
    computeOnPlain(machine, [input.value, ...args], at, (bytes, encoding) => {
      if (typeof encoding !== "string") throw new TypeError("A buffer is not followed.");
      return createHash(algorithm)
        .update(String(bytes), "hex")
        .digest()
        .toString(encoding as BufferEncoding);
    });
  const methods = Object.entries({ update, digest });
  const hash: Live = heap.object(new Map(methods.map(([name, run]) => [name, { kind: "builtin", call: run, at }])), at);
  return hash;
}
