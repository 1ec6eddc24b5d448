/** Code that may set a property of an entity as it is made or loaded: constructors, listeners and subscribers. */
import { nodesIn, returnedBy } from "../../../../flow/tree";
import type { CodeNode, CodeOf, FunctionNode } from "../../../../model/code";
import type { Entity, Property } from "../../../../model/entity";
import { refKey, type DeclarationRef } from "../../../../model/facts";
import { onlyShows } from "../../../../flow/references";
import type { UsageContext } from "../../../usage";
import { findDecorator } from "../../read/decorators";

/** What one class does to entities. It holds no positions. */
interface Filler {
  name?: string;
  /** The members that its constructor gives a value of its own. */
  constructs: string[];
  /** The members that it assigns anywhere, on any object. */
  assigns: string[];
  /** Whether it hands a loaded entity to code elsewhere, or assigns members that it does not name. */
  handsOn: boolean;
  /** For a subscriber: the key of the class that it listens to, or nothing for all. */
  subscribes?: { to?: string };
}

function fillersIn(context: UsageContext): Filler[] {
  return context.code.nodes.flatMap((node) => (node.kind === "class" ? [fillerOf(context, node)] : []));
}

function isDecorated({ decorators }: { decorators: CodeNode[] }, name: string): boolean {
  return decorators.some((each) => each.kind === "call" && "name" in each.callee && each.callee.name === name);
}

function fillerOf(context: UsageContext, node: CodeOf<"class">): Filler {
  const methods = node.members.filter((member) => member.kind === "function");
  const assignments = (within: CodeNode[]): CodeOf<"assign">[] =>
    within.flatMap((part) => nodesIn(part)).filter((each) => each.kind === "assign");
  const namesOf = (all: CodeOf<"assign">[]): string[] => [
    ...new Set(all.flatMap(({ target }) => (target.kind === "member" ? target.name : []))),
  ];
  // TypeORM calls a constructor with no arguments.
  const isArgument = ({ value }: CodeOf<"assign">): boolean => {
    const declaration = value.kind === "name" && value.variable?.mode === "parameter" && value.variable.declaration;
    return !!declaration && declaration.kind === "declaration" && !declaration.value;
  };
  const hook = methods.find(({ name }) => name === "afterLoad");
  const listeners = methods.filter((method) => isDecorated(method, "AfterLoad"));
  const [listened] = methods.filter(({ name }) => name === "listenTo").flatMap(returnedBy);
  const to = listened && context.declarationOf(listened);
  const isSubscriber = listeners.length === 0 && (hook !== undefined || isDecorated(node, "EventSubscriber"));
  const loaded = [
    ...listeners.flatMap((method) => nodesIn(method)).filter(({ kind }) => kind === "this"),
    ...(isSubscriber && hook ? readsOfFirstParameter(hook) : []),
  ];
  return {
    name: node.name,
    constructs: namesOf(
      assignments(methods.filter(({ role }) => role === "constructor")).filter((each) => !isArgument(each)),
    ),
    assigns: namesOf(assignments(methods.filter(({ role }) => role !== "constructor"))),
    handsOn: loaded.some(isHandedOn),
    subscribes: isSubscriber ? { to: to && refKey(to) } : undefined,
  };
}

function readsOfFirstParameter({ parameters }: FunctionNode): CodeNode[] {
  return parameters[0]?.variables.flatMap(({ reads }) => reads) ?? [];
}

/** The class's own methods are covered by what it assigns. */
function isHandedOn({ parent }: CodeNode): boolean {
  if (parent?.kind === "index") return true;
  if (parent?.kind !== "call" || onlyShows(parent)) return false;
  return parent.callee.kind !== "member" || parent.callee.of.kind !== "this";
}

function subscribersOf(context: UsageContext): Filler[] {
  const files = new Set([...context.filesContaining("afterLoad"), ...context.filesContaining("EventSubscriber")]);
  return [...files].flatMap((file) => context.ask(file, fillersIn) ?? []).filter(({ subscribes }) => subscribes);
}

function fillersOf(context: UsageContext, refs: DeclarationRef[]): Filler[] {
  return refs.flatMap(({ file, name }) => context.ask(file, fillersIn)?.filter((each) => each.name === name) ?? []);
}

/** Whether a new instance may have a value there. */
export function mayStartWith(context: UsageContext, entity: Entity, property: Property): boolean {
  const { member, embeddedIn, declaredIn, name } = property;
  if (member.kind !== "field" || [member, ...embeddedIn.map((each) => each.member)].some((each) => each.initializer))
    return true;
  return fillersOf(context, [entity.ref, ...entity.ancestors, declaredIn]).some(({ constructs }) =>
    constructs.includes(name),
  );
}

/** `holders` are the entity with the property, and those that it was loaded through. */
export function mayBeFilled(context: UsageContext, holders: Entity[], property: Property): boolean {
  const fills = ({ assigns, handsOn }: Filler): boolean => handsOn || assigns.includes(property.name);
  const lineageOf = ({ ref, ancestors }: Entity): DeclarationRef[] => [ref, ...ancestors];
  const listens = ({ members }: Entity): boolean => members.some((member) => findDecorator(member, "AfterLoad"));
  const keys = holders.flatMap(lineageOf).map(refKey);
  const listening = [
    ...holders.filter(listens).flatMap(lineageOf),
    ...(property.embeddedIn[0] ? [property.declaredIn] : []),
  ];
  return (
    mayStartWith(context, holders.at(-1)!, property) ||
    fillersOf(context, listening).some(fills) ||
    context
      .once(subscribersOf)
      .some((each) => fills(each) && (!each.subscribes!.to || keys.includes(each.subscribes!.to)))
  );
}
