/** Asks one of the project's objects for a member, as a library that was handed the object would. */
import { createHash } from "node:crypto";
import type { Value } from "../../model/facts";
import type { Span } from "../../model/span";
import { computeOnPlain } from "../evaluate/builtins";
import { call } from "../evaluate/calls";
import { freeze, thaw } from "../evaluate/freeze";
import type { Plain } from "../evaluate/heap";
import { withinLimits, type Machine } from "../evaluate/machine";
import { readMember } from "../evaluate/members";
import { literal, type Live } from "../evaluate/values";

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
