/** The two calls that typeorm-transactional needs before its first use. */
import { ancestorsOf, statementOf } from "../../../../flow/tree";
import type { SourceChange } from "../../../../model/change";
import type { CodeNode } from "../../../../model/code";
import type { Span } from "../../../../model/span";
import type { Changes } from "../../../spelling";
import type { UsageContext } from "../../../usage";
import { ambientPackage, optionOf } from "./ambient";
import { isTypeormType } from "./sources";

export const initializer = "initializeTransactionalContext";
export const adder = "addTransactionalDataSource";

export interface Setup {
  isInitialized: boolean;
  /** Those that data sources are added under. One that is not known is undefined. */
  names: (string | undefined)[];
}

export function setupOf(context: UsageContext): Setup {
  const found = (word: string): Setup[] =>
    context.filesContaining(word).flatMap((file) => context.ask(file, setupIn) ?? []);
  return {
    isInitialized: found(initializer).some(({ isInitialized }) => isInitialized),
    names: found(adder).flatMap(({ names }) => names),
  };
}

/** By name, so that `require` and wrappers count too. A renamed import counts as a call. */
function setupIn(context: UsageContext): Setup {
  const isRenamed = (word: string): boolean => new RegExp(`${word}\\s*(as|:)\\s`).test(context.code.text);
  return {
    isInitialized: mentionsOf(context, initializer).length > 0 || isRenamed(initializer),
    names: isRenamed(adder) ? [undefined] : mentionsOf(context, adder).map((node) => addedName(context, node)),
  };
}

function mentionsOf({ code }: UsageContext, word: string): CodeNode[] {
  return code.nodes.filter((node) => (node.kind === "name" || node.kind === "member") && node.name === word);
}

function addedName(context: UsageContext, mention: CodeNode): string | undefined {
  const call = mention.parent;
  const given = call?.kind === "call" && call.callee === mention ? call.args[0] : undefined;
  if (!given) return undefined;
  return isTypeormType(context, given, /^DataSource$/) ? "default" : optionOf(context, given, "name", "default").value;
}

interface Places {
  /** Each `new DataSource(…)`, and each call that adds one, with the start of its statement at the top of the file. */
  made: { at: Span; top: Span }[];
  added: Span[];
}

function placesIn(context: UsageContext): Places {
  const topOf = (node: CodeNode): Span => {
    const { at } = ancestorsOf(node).at(-2) ?? statementOf(node);
    // A comment on the lines above belongs to the statement.
    const comments = /(?:^[ \t]*(?:\/\/|\/\*|\*).*\r?\n)*$(?![^])/m.exec(context.code.text.slice(0, at.start))?.[0];
    const start = at.start - (comments?.length ?? 0);
    return { file: at.file, start, end: start };
  };
  const made = context.code.nodes.filter((node) => node.kind === "new" && isTypeormType(context, node, /^DataSource$/));
  return {
    made: made.map((node) => ({ at: node.at, top: topOf(node) })),
    added: mentionsOf(context, adder).map(topOf),
  };
}

/** Writes what is missing beside the data source, if there is just one place for it. */
export function completeSetup(context: UsageContext, { isInitialized, names }: Setup, name: string): Changes {
  const placesOf = (files: string[]): Places[] =>
    [...new Set(files)].flatMap((file) => context.ask(file, placesIn) ?? []);
  const initializeAt = (at: Span): SourceChange[] =>
    isInitialized ? [] : [{ kind: "write", at, code: [{ module: ambientPackage, name: initializer }, "();\n\n"] }];
  if (names.length > 0) {
    const added = placesOf(context.filesContaining(adder)).flatMap((places) => places.added);
    return added[0] && added.every(({ file }) => file === added[0]!.file) ? initializeAt(added[0]) : undefined;
  }
  const definitions = context.units.flatMap((unit) => unit.definitions());
  const [only, other] = placesOf(definitions.map(({ at }) => at.file)).flatMap(({ made }) => made);
  if (!only || other || definitions.length > 1) return undefined;
  const { at, top } = only;
  const [opening, closing] =
    name === "default" ? [["("], ")"] : [["({ name: ", { literal: name }, ", dataSource: "], " })"];
  return [
    ...initializeAt(top),
    { kind: "write", at: { ...at, end: at.start }, code: [{ module: ambientPackage, name: adder }, ...opening] },
    { kind: "replace", at: { ...at, start: at.end }, code: closing },
  ];
}
