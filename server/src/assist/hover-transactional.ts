/** What the propagation of a `@Transactional` method, or of a call that wraps a function, does. */
import { isInside } from "../flow/tree";
import type { Hover } from "../model/information";
import { contains, type Span } from "../model/span";
import type { Ambient, Behaviour } from "../orm/transactions/ambient";
import type { UsageContext } from "../orm/usage";
import { bullets, code, paragraphs } from "./markdown";

const insideWords: Record<Exclude<Behaviour["inside"], "throws">, string> = {
  joins: "joins it. An error rolls back the caller's work too, unless the caller catches it: then nothing rolls back.",
  starts: "starts a separate one, which commits by itself and stays if the caller's rolls back.",
  nests: "starts a savepoint. It rolls back alone, and with the caller's transaction.",
  suspends: "suspends it. Each statement commits at once, and stays if the caller's rolls back.",
  "falls-back":
    "starts a savepoint, as SQLite has one connection. It rolls back alone, and with the caller's transaction.",
  stays: "cannot suspend it, as SQLite has one connection. Its work rolls back with the caller's.",
  waits: "hangs. SQLite has one connection, and the caller's transaction holds it.",
};

const outsideWords: Record<Exclude<Behaviour["outside"], "throws">, string> = {
  starts: "starts one. It commits on return, and any error rolls it back.",
  runs: "runs without one. Each statement commits at once, and nothing rolls back.",
};

export function transactionalHover(context: UsageContext, cursor: Span): Hover | undefined {
  for (const ambient of context.wrappers.ambientsIn(context)) {
    const { entry } = ambient.propagation;
    const places = [ambient.nameAt, ...(entry && isInside(entry, ambient.call) ? [entry.at] : [])];
    const at = places.find((each) => contains(each, cursor));
    if (at) return { at, markdown: describe(ambient, context.wrappers.behaviourOf(context, ambient)) };
  }
  return undefined;
}

function describe({ propagation: { value, entry }, level, connection }: Ambient, behaviour?: Behaviour): string {
  if (!behaviour) return "**Propagation** is only known at run time.";
  const { inside, outside, error, notes, whyDefault = "the default" } = behaviour;
  const throws = `throws ${code(error)}.`;
  return paragraphs([
    `**Propagation** ${code(value!)}${entry ? "" : `, ${whyDefault}`}` +
      (connection.entry && connection.value ? `, on the data source ${code(connection.value)}` : ""),
    bullets([
      `In a transaction, it ${inside === "throws" ? throws : insideWords[inside]}`,
      `Outside one, it ${outside === "throws" ? throws : outsideWords[outside]}`,
      ...notes,
      level.value && `The isolation level ${code(level.value)} ${effectOfLevel(behaviour)}.`,
    ]),
  ]);
}

function effectOfLevel({ inside, outside, ignoresLevel }: Behaviour): string {
  if (outside !== "starts") return "is ignored, as no transaction starts here";
  if (ignoresLevel) return `is ignored, as ${ignoresLevel}`;
  return inside === "starts" ? "always applies" : "applies only when no transaction is open";
}
