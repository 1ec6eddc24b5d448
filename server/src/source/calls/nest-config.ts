/** Stands in for @nestjs/config: `registerAs`, and a `ConfigService` over the loaded configs and the environment. */
import type { ExternalRef } from "../../model/facts";
import type { Span } from "../../model/span";
import { unknown, type Unknown } from "../../model/unknown";
import { readEnvironment } from "../evaluate/builtins";
import { call } from "../evaluate/calls";
import { evaluate } from "../evaluate/expressions";
import type { Machine, StandIn } from "../evaluate/machine";
import { readMember } from "../evaluate/members";
import { scopeAt } from "../evaluate/scope";
import { isNullish, literal, whyUnknown, type Live } from "../evaluate/values";
import { callNodes } from "./sites";

const module = "@nestjs/config";
const configModule: ExternalRef = { module, name: "ConfigModule.forRoot" };
const configFeature: ExternalRef = { module, name: "ConfigModule.forFeature" };

interface Loaded {
  loaders: Live[];
  /** Why a variable that is not set may still have a value. */
  defaults?: Unknown;
}

export function isConfigService(value: Live): boolean {
  return value.kind === "external" && value.module === module && value.name === "ConfigService";
}

/** `configFiles` gives the files in which the application sets up `ConfigModule`. */
export function nestConfig(machine: Machine, configFiles: () => string[]): StandIn {
  let loaded: Loaded | undefined;
  return (callee, args, at) => {
    if (callee.module !== module) return undefined;
    if (callee.name === "registerAs") return registerAs(machine, args, at);
    if (callee.name === "ConfigService")
      return args.length === 0 ? { kind: "external", module, name: callee.name, at } : undefined;
    if (!/^ConfigService\.get(OrThrow)?$/.test(callee.name)) return undefined;
    loaded ??= load(machine, configFiles());
    return get(machine, loaded, args, at);
  };
}

function registerAs(machine: Machine, [namespace, factory]: Live[], at: Span): Live | undefined {
  if (!namespace || !factory) return undefined;
  const create: Live = { kind: "builtin", call: (_, site) => call(machine, factory, [], site), at };
  const provider = machine.heap.object(new Map([["useFactory", create]]), at);
  const asProvider: Live = { kind: "builtin", call: () => provider, at };
  return { ...create, members: new Map(Object.entries({ namespace, KEY: create, asProvider })) };
}

function load(machine: Machine, files: string[]): Loaded {
  const argumentsOf = (callee: ExternalRef): Live[] =>
    files
      .flatMap((file) => callNodes(machine, file, [callee]).map(({ node }) => node))
      .flatMap((node) => (node.arguments?.[0] ? [evaluate(machine, scopeAt(machine, node), node.arguments[0])] : []));
  const loaded: Loaded = { loaders: argumentsOf(configFeature) };
  for (const options of argumentsOf(configModule)) {
    const read = (key: string): Live => readMember(machine, options, key, options.at);
    const list = read("load");
    if (list.kind === "array") loaded.loaders.push(...list.slot.value.items);
    if (list.kind === "array" ? list.slot.value.rest : !isNullish(list)) loaded.loaders.push(whyUnknown(list));
    const validator = [read("validate"), read("validationSchema")].find((each) => !isNullish(each));
    if (validator) loaded.defaults = unknown("the validation of the environment may give it a default", validator.at);
  }
  return loaded;
}

function get(machine: Machine, { loaders, defaults }: Loaded, [key, second]: Live[], at: Span): Live {
  if (key?.kind !== "literal") return key ? whyUnknown(key) : literal(undefined, at);
  const name = String(key.value);
  const found = loaders
    .map((loader) => lookUp(machine, loader, name.split("."), at))
    .filter((each) => !isNullish(each));
  const known = found.findLast((each) => each.kind !== "unknown");
  if (known) return known;

  const variable =
    name.includes(".") && loaders.length > 0 ? literal(undefined, at) : readEnvironment(machine, name, at);
  if (isNullish(variable) === false) return variable;
  const isInferOption = second?.kind === "object" && second.slot.value.entries.has("infer");
  const fallback = isInferOption ? undefined : second;
  if (found[0] || variable.kind === "unknown") return found[0] ?? variable;
  return fallback ?? (name.includes(".") ? variable : (defaults ?? variable));
}

function lookUp(machine: Machine, loader: Live, path: string[], at: Span): Live {
  const absent = literal(undefined, at);
  const namespace = loader.kind === "builtin" ? loader.members?.get("namespace") : undefined;
  if (namespace && namespace.kind !== "literal") return whyUnknown(namespace);
  if (namespace && namespace.value !== path[0]) return absent;
  return path
    .slice(namespace ? 1 : 0)
    .reduce(
      (value, key) => (isNullish(value) ? absent : readMember(machine, value, key, at)),
      call(machine, loader, [], at),
    );
}
