/** The calls that ask for a lock: by an option, by `em.lock` or by `setLockMode`. */
import { entryOf, hasHiddenKeys, throughVariables } from "../../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../../model/code";
import type { Entity } from "../../../../model/entity";
import { withChildren } from "../../../entities";
import { mayBeSet } from "../../../options";
import type { Changes } from "../../../spelling";
import type { Mapped, UsageContext } from "../../../usage";
import { exportFor } from "../../spelling/imports";
import { addProperties } from "../../spelling/properties";
import { contextOf } from "../../unit";
import { memberOf } from "../api";
import { ormCallOf, type OrmCall } from "../calls";

export interface Lock {
  source: OrmCall;
  /** A member of `LockMode`. */
  mode: string;
  modeNode: CodeNode;
  /** The option that asks for it, where one does. */
  entry?: CodeOf<"entry">;
}

/** Where each method has its options, not counting the entity's class. */
const optionPlaces = new Map([
  ...["find", "findOne", "findOneOrFail", "findAndCount", "refresh", "refreshOrFail"].map((name) => [name, 1] as const),
  ["findAll", 0],
]);

export function locksIn(context: UsageContext): Lock[] {
  if (!context.code.text.includes("LockMode")) return [];
  return context.code.nodes.flatMap((node) => {
    const name = node.kind === "call" && node.callee.kind === "member" ? node.callee.name : "";
    const source = optionPlaces.has(name) || /^(lock|setLockMode)$/.test(name) ? ormCallOf(context, node) : undefined;
    const asked = source && askedBy(source);
    const mode = asked && memberOf(context, asked.modeNode, "LockMode");
    return mode && mode !== "NONE" ? [{ source, mode, ...asked }] : [];
  });
}

function askedBy({ on, method, args }: OrmCall): Pick<Lock, "modeNode" | "entry"> | undefined {
  const place = optionPlaces.get(method);
  const given = args[place ?? (method === "lock" ? 1 : 0)];
  if (!given) return undefined;
  if (place === undefined) return { modeNode: given };
  if ((on !== "manager" && on !== "repository") || (given.kind === "name" && given.variable?.reads.length !== 1))
    return undefined;
  const options = throughVariables(given);
  const isPlain = options.kind === "object" && !hasHiddenKeys(options) && !entryOf(options, "ctx");
  const entry = isPlain ? entryOf(options, "lockMode") : undefined;
  return entry && { modeNode: entry.value, entry };
}

/** A value that is typed as an entity may be of any class below it. */
export function surelyHasNoVersion({ entity, unit }: Mapped): boolean {
  const mayHave = ({ gaps, properties }: Entity): boolean =>
    gaps.length > 0 || properties.some((property) => mayBeSet(property, "version"));
  return !withChildren(unit.rootOf(entity), unit).some(mayHave);
}

export function addVersion({ entity, unit }: Mapped): Changes {
  if (entity.members.some(({ name }) => name === "version")) return undefined;
  const context = contextOf(unit);
  // With `Opt`, the calls of `em.create` need not give it.
  const type = [exportFor(context, entity.nameAt.file, "Opt"), "<number>"];
  return addProperties(context, entity, [
    { name: "version", decorator: "Property", type, options: { type: "integer", version: true } },
  ]);
}
