import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { arrayMember } from "./array-methods";
import { readEnvironment, textMember } from "./builtins";
import { call } from "./calls";
import { classMember, classNameOf } from "./classes";
import type { Machine } from "./machine";
import { followLink } from "./scope";
import { causeOf, isNullish, literal, whyUnknown, type Live } from "./values";

/** `startAt` is the class at which the search begins, for `super.key`. */
export function readMember(machine: Machine, owner: Live, key: string, at: Span, startAt?: Live): Live {
  if (startAt) return classMember(machine, startAt, owner, key, at);
  switch (owner.kind) {
    case "call":
      return { ...whyUnknown(owner), fluent: { from: owner, calls: [], member: key } };
    case "unknown": {
      if (owner.fluent && !owner.fluent.member) return { ...owner, fluent: { ...owner.fluent, member: key } };
      const members = owner.candidates?.map((candidate) =>
        isNullish(candidate) ? literal(undefined, at) : readMember(machine, candidate, key, at),
      );
      return members?.reduce((a, b) => machine.heap.join(a, b, causeOf(owner))) ?? causeOf(owner);
    }
    case "object": {
      const { entries, rest } = owner.slot.value;
      const entry = entries.get(key);
      if (entry?.kind === "closure" && !entry.self) return { ...entry, self: owner };
      if (!entry && key in Object.prototype) return unknown(`\`${key}\` is not followed`, at);
      return entry ?? rest ?? classMember(machine, owner.instanceOf?.type, owner, key, at);
    }
    case "array":
      return arrayMember(machine, owner, key, at);
    case "literal":
    case "regexp":
      return textMember(machine, owner.value, key, at);
    case "class":
      if (key === "prototype") return unknown("a class's prototype is not followed", at);
      return key === "name" ? literal(classNameOf(owner), at) : classMember(machine, owner, owner, key, at);
    case "namespace":
      return followLink(machine, machine.links.exported(owner.file, key), at);
    case "parameter":
      return { kind: "parameter", path: [...owner.path, key], at };
    case "external":
      if (owner.module === "global" && owner.name === "process.env") return readEnvironment(machine, key, at);
      if (!owner.name && key === "default") return owner;
      return { kind: "external", module: owner.module, name: owner.name ? `${owner.name}.${key}` : key, at };
    case "target":
      if (key === "constructor" || key === "prototype") return owner;
      return key === "name" ? literal(owner.className, at) : unknown(`\`${key}\` is only known at run time`, at);
    case "closure":
      if (key !== "call") return unknown(`a function's \`${key}\` is not followed`, at);
      return { kind: "builtin", call: ([self, ...args]) => call(machine, { ...owner, self }, args, at), at };
    case "builtin":
      return owner.members?.get(key) ?? whyUnknown(owner);
    default:
      return whyUnknown(owner);
  }
}
