/** Reads the options that a library is set up with, whether by hand, by a helper function or by a Nest module. */
import { ts } from "ts-morph";
import type { ExternalRef, Value } from "../../model/facts";
import type { Span } from "../../model/span";
import { unknown } from "../../model/unknown";
import { declarationsOf } from "../declarations";
import { call } from "../evaluate/calls";
import { evaluate, spreadInto } from "../evaluate/expressions";
import type { Machine } from "../evaluate/machine";
import { readMember } from "../evaluate/members";
import { readDeclaration } from "../evaluate/scope";
import { isNullish, literal, whyUnknown, type Live } from "../evaluate/values";
import { spanOf, unwrap } from "../syntax";
import { inject, injectedScopeAt } from "./injection";
import { nestConfig } from "./nest-config";
import { callNodes, inPlace, labelOf, sameExport } from "./sites";

export interface SetupShapes {
  /** A class that takes the options, and keeps them as `options`. */
  instance?: ExternalRef;
  /** Functions and classes that take them, and start the library. */
  connect: ExternalRef[];
  /** Functions that give them back with an entry `key` for the function itself, which tells its package. */
  define?: { by: ExternalRef[]; key: string };
  /** Whether the file's default export is options, a list of them, or a function that gives them. */
  exportsOptions?: boolean;
  /** A Nest module's method that takes them. */
  module: ExternalRef;
  /** One that takes `useFactory`, `useClass` or `useExisting`. */
  asyncModule: ExternalRef;
  /** The method that the class of `useClass` gives them with. */
  optionsMethod: string;
  /** The entry beside `useFactory` that makes the instance out of them. */
  instanceFactory?: string;
  /** The names of the project's own functions that are worth following to an instance. */
  helperName?: RegExp;
  /** The files in which the application sets up `ConfigModule`. */
  configFiles(): string[];
}

export interface Setup {
  by: "instance" | "module" | "definition";
  /** What is called, unless the options are only exported. */
  callee?: ExternalRef;
  options: Value;
  /** The variable or property that receives the instance. */
  label?: string;
  at: Span;
  /** The `new` expressions elsewhere that this one ends in, and so speaks for. */
  covers: Span[];
}

/** One evaluation, with the instances that it has made. */
interface Run {
  machine: Machine;
  shapes: SetupShapes;
  made: { options: Live; at: Span }[];
  defined: Span[];
}

export function setupsIn(newMachine: () => Machine, file: string, shapes: SetupShapes): Setup[] {
  const sites = (wanted: ExternalRef[], by: Setup["by"], resolve?: (run: Run, given: Live) => Live): Setup[] =>
    callNodes(newMachine(), file, wanted).map(({ node, callee }) => {
      const run = start(newMachine(), shapes);
      const { machine } = run;
      const at = spanOf(node);
      const options = inPlace(machine, node, () => {
        const [written] = node.arguments ?? [];
        const given = written ? evaluate(machine, injectedScopeAt(machine, node), written) : literal(undefined, at);
        return resolve ? resolve(run, given) : given;
      });
      const label = by === "instance" ? labelOf(node) : undefined;
      return {
        by,
        callee,
        options,
        label,
        at,
        covers: [...(resolve ? run.made.map((made) => made.at) : []), ...run.defined],
      };
    });
  return [
    ...sites([...(shapes.instance ? [shapes.instance] : []), ...shapes.connect], "instance"),
    ...sites([shapes.module], "module"),
    ...sites([shapes.asyncModule], "module", providedOptions),
    ...(shapes.exportsOptions ? exportedOptions(start(newMachine(), shapes), file) : []),
    ...(shapes.define ? sites(shapes.define.by, "definition") : []),
    ...madeByHelpers(newMachine, file, shapes),
  ];
}

function start(machine: Machine, shapes: SetupShapes): Run {
  const run: Run = { machine, shapes, made: [], defined: [] };
  const config = nestConfig(machine, shapes.configFiles);
  machine.standIn = (callee, args, at) => {
    const [options = literal(undefined, at)] = args;
    if (shapes.define?.by.some((each) => sameExport(callee, each))) {
      run.defined.push(at);
      const { entries, rest } = spreadInto(machine, { entries: new Map() }, options);
      return machine.heap.object(
        new Map([[shapes.define.key, { kind: "external", ...callee, at }], ...entries]),
        options.at,
        rest,
      );
    }
    if (!shapes.instance || !sameExport(callee, shapes.instance)) return config(callee, args, at);
    run.made.push({ options, at });
    const entries = new Map([["options", options]]);
    const instance = machine.heap.object(entries, at, unknown("it is only known at run time", at));
    entries.set("initialize", { kind: "builtin", call: () => instance, at });
    return instance;
  };
  return run;
}

/** A function is called as a command-line tool would, for the default set-up. */
function exportedOptions({ machine, defined }: Run, file: string): Setup[] {
  const link = machine.links.exported(file, "default");
  const tree = machine.parse(file);
  const statement = tree?.statements.find(ts.isExportAssignment) ?? tree;
  if (link.kind !== "declaration" || link.isClass || !statement) return [];
  const at = spanOf(statement);
  const value = inPlace(machine, statement, () => {
    const exported = readDeclaration(machine, link.ref, at);
    return exported.kind === "closure" ? call(machine, exported, [literal("default", at)], at) : exported;
  });
  const all = value.kind === "array" ? value.items : [value];
  return all.map((options) => ({ by: "definition", options, at: all.length > 1 ? options.at : at, covers: defined }));
}

function providedOptions(run: Run, provider: Live): Live {
  const { machine, shapes, made } = run;
  const { at } = provider;
  const entry = (key: string): Live | undefined => {
    const value = readMember(machine, provider, key, at);
    return isNullish(value) ? undefined : value;
  };
  const name = entry("name");
  const factory = entry("useFactory");
  const type = entry("useClass") ?? entry("useExisting");
  let options: Live = unknown("no factory gives the options", at);
  if (factory) {
    const tokens = entry("inject") ?? machine.heap.array([], at);
    const isKnown = tokens.kind === "array" && !tokens.slot.value.rest;
    const args = isKnown && tokens.slot.value.items.map((token) => inject(machine, token));
    options = args ? call(machine, factory, args, at) : whyUnknown(tokens);
  } else if (type) {
    const method = readMember(machine, inject(machine, type), shapes.optionsMethod, at);
    options = call(machine, method, name ? [name] : [], at);
  }

  // An instance whose options were only borrowed is a set-up of its own.
  const borrowed = made.splice(0);
  const instanceFactory = shapes.instanceFactory && entry(shapes.instanceFactory);
  if (instanceFactory) {
    const instance = call(machine, instanceFactory, [options], at);
    const own = instance.kind === "object" ? instance.slot.value.entries.get("options") : undefined;
    options = own ?? (made.at(-1) ?? borrowed.at(-1))?.options ?? options;
  }
  if (!name) return options;
  const { entries, rest } = spreadInto(machine, { entries: new Map() }, options);
  return machine.heap.object(new Map(entries).set("name", name), options.at, rest);
}

/** `export const main = createDataSource("main")` says more than the `new` inside that function does. */
function madeByHelpers(newMachine: () => Machine, file: string, shapes: SetupShapes): Setup[] {
  const tree = shapes.helperName && newMachine().parse(file);
  return [...(tree ? declarationsOf(tree).values : [])].flatMap(([name, node]): Setup[] => {
    const written = ts.isVariableDeclaration(node) ? node.initializer : ts.isExportAssignment(node) && node.expression;
    const awaited = written && unwrap(written);
    const value = awaited && ts.isAwaitExpression(awaited) ? awaited.expression : awaited;
    if (!value || !ts.isCallExpression(value) || !ts.isIdentifier(value.expression)) return [];
    if (!shapes.helperName?.test(value.expression.text)) return [];
    const { machine, made } = start(newMachine(), shapes);
    const at = spanOf(value);
    const options = inPlace(machine, value, () => {
      readDeclaration(machine, { file, name }, at);
      return made[0]?.options ?? literal(undefined, at);
    });
    if (made.length !== 1) return [];
    return [{ by: "instance", options, label: labelOf(value), at, covers: [made[0]!.at] }];
  });
}
