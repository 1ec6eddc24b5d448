/** The part of the standard library that mappings and data sources are written with. All of it is free of effects. */
import { posix } from "node:path";
import type { ExternalRef, Primitive } from "../../model/facts";
import type { Span } from "../../model/span";
import { isUnknown, unknown } from "../../model/unknown";
import { call } from "./calls";
import { spreadInto } from "./expressions";
import { toPlain, type Plain } from "./heap";
import { largestValue, type Machine } from "./machine";
import { followLink } from "./scope";
import { isArray, isTruthy, literal, whyUnknown, type Live, type ObjectContents } from "./values";

type PlainFunction = (...args: never[]) => Plain;

const textMethods =
  /^(to(Locale)?(Lower|Upper)Case|trim(Start|End)?|slice|substr(ing)?|split|replace(All)?|(starts|ends)With|includes|(i|lastI)ndexOf|charAt|at|concat|match|test|toString|toFixed)$/;

const plainFunctions = new Map<string, PlainFunction>(
  Object.entries({
    "global String": String,
    "global Number": Number,
    "global parseInt": parseInt,
    "global isNaN": isNaN,
    "global Number.isNaN": Number.isNaN,
    "global parseFloat": parseFloat,
    "global Number.parseInt": parseInt,
    "global JSON.stringify": JSON.stringify,
    "global JSON.parse": JSON.parse,
    "global Math.min": Math.min,
    "global Math.max": Math.max,
    "global Math.pow": Math.pow,
    "global Math.floor": Math.floor,
    "global encodeURIComponent": encodeURIComponent,
    "path join": posix.join,
    "path dirname": posix.dirname,
    "path basename": posix.basename,
    "path normalize": posix.normalize,
    "url fileURLToPath": (url: string) => url.replace(/^file:\/\//, ""),
  }),
);

export function readEnvironment({ surroundings: { env } }: Machine, name: string, at: Span): Live {
  if (env && Object.hasOwn(env.values, name)) return literal(env.values[name], at);
  return env?.othersAreUnset ? literal(undefined, at) : unknown(`\`process.env.${name}\` is set at run time`, at);
}

/** Calls one of our own functions if every argument is plain data. */
export function computeOnPlain(machine: Machine, args: Live[], at: Span, compute: (...args: Plain[]) => Plain): Live {
  const plain: Plain[] = [];
  for (const arg of args) {
    const known = toPlain(arg);
    if ("obstacle" in known) return whyUnknown(known.obstacle);
    plain.push(known.plain);
  }
  let result: Plain;
  try {
    result = compute(...plain);
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof SyntaxError || error instanceof URIError)) throw error;
    return unknown("the call throws", at);
  }
  const tooLong = (typeof result === "string" || Array.isArray(result)) && result.length > largestValue;
  return tooLong ? unknown("the result is too long to follow", at) : machine.heap.fromPlain(result, at);
}

export function textMember(machine: Machine, owner: Primitive | RegExp, key: string, at: Span): Live {
  if (owner === null || owner === undefined) return unknown(`\`${key}\` is read from ${owner}`, at);
  const member = (Object(owner) as Record<string, unknown>)[key];
  if (typeof member !== "function")
    return typeof member === "object" ? unknown(`\`${key}\` is not followed`, at) : literal(member as Primitive, at);
  if (!textMethods.test(key)) return unknown(`\`${key}\` is not followed`, at);

  const method = (args: Live[], site: Span): Live => {
    const [pattern, replacer] = args;
    if (replacer?.kind !== "closure") {
      // A string given to `match` becomes a pattern that was never vetted.
      if (key === "match" && pattern?.kind !== "regexp") return unknown("`match` is not followed here", site);
      return computeOnPlain(machine, args, site, (...plain) => member.apply(owner, plain) as Plain);
    }
    let obstacle: Live | undefined;
    const replace = (...parts: Plain[]): string => {
      const given = parts.map((part) => machine.heap.fromPlain(part, site));
      const result = call(machine, replacer, given, site);
      if (result.kind !== "literal") obstacle = result;
      return result.kind === "literal" ? String(result.value) : "";
    };
    const replaced = computeOnPlain(machine, [pattern!], site, (plain) => member.call(owner, plain, replace) as Plain);
    return obstacle ? whyUnknown(obstacle) : replaced;
  };
  return { kind: "builtin", call: method, at };
}

/** Undefined for a function that is not known here. */
export function callKnownExternal(machine: Machine, callee: ExternalRef, args: Live[], at: Span): Live | undefined {
  const { cwd, callPackage } = machine.surroundings;
  const id = `${callee.module} ${callee.name}`;
  const [first = literal(undefined, at)] = args;
  const plain = plainFunctions.get(id);
  if (plain) return computeOnPlain(machine, args, at, plain as (...given: Plain[]) => Plain);

  switch (id) {
    case "global process.cwd":
      return cwd === undefined ? undefined : literal(cwd, at);
    case "path resolve":
      return cwd === undefined ? undefined : computeOnPlain(machine, args, at, (...parts) => resolve(cwd, parts));
    case "global Boolean":
    case "global Array.isArray": {
      const truth = callee.name === "Boolean" ? isTruthy(first) : isArray(first);
      return truth === undefined ? whyUnknown(first) : literal(truth, at);
    }
    case "global Object.freeze":
    case "global Promise.resolve":
      return first;
    case "global Array.from":
      return first.kind === "array" && args.length === 1 ? first : undefined;
    case "global Object.assign": {
      if (first.kind !== "object") return undefined;
      const merged = args.slice(1).reduce((sum, source) => spreadInto(machine, sum, source), first.slot.value);
      machine.heap.write(first.slot, merged);
      return first;
    }
    case "global Object.keys":
    case "global Object.values":
    case "global Object.entries":
      return listEntries(machine, callee.name, first, at);
  }

  const stoodIn = machine.standIn?.(callee, args, at);
  if (stoodIn) return stoodIn;
  const known = callPackage && toPlain(machine.heap.array(args, at));
  const answer = known && "plain" in known ? callPackage(callee, known.plain as Plain[], at) : undefined;
  return answer && (isUnknown(answer.result) ? answer.result : machine.heap.fromPlain(answer.result, at));
}

function resolve(cwd: string, parts: Plain[]): string {
  const joined = (parts as string[]).reduce((base, part) => (/^(\w:)?\//.test(part) ? part : `${base}/${part}`), cwd);
  return posix.normalize(joined);
}

function listEntries(machine: Machine, method: string, owner: Live, at: Span): Live {
  const contents = owner.kind === "object" ? owner.slot.value : moduleContents(machine, owner);
  // Through a real object, for the language's order: integer keys come first.
  const items = Object.entries(Object.fromEntries(contents.entries)).map(([key, value]) => {
    if (method === "Object.values") return value;
    return method === "Object.keys" ? literal(key, at) : machine.heap.array([literal(key, at), value], at);
  });
  return machine.heap.array(items, at, { optional: [], rest: contents.rest });
}

function moduleContents(machine: Machine, owner: Live): ObjectContents {
  if (owner.kind !== "namespace") return { entries: new Map(), rest: whyUnknown(owner) };
  const { owners, packages, incomplete } = machine.links.exportsOf(owner.file);
  const entries = new Map<string, Live>();
  for (const name of owners.keys()) {
    const link = machine.links.exported(owner.file, name);
    const isType =
      link.kind === "declaration" && machine.links.outline(link.ref.file).declared.get(link.ref.name) === "type";
    if (!isType) entries.set(name, followLink(machine, link, owner.at));
  }
  return { entries, rest: incomplete || packages.length > 0 ? whyUnknown(owner) : undefined };
}
