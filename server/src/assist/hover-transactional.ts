/** What the propagation of a `@Transactional` method does in typeorm-transactional. */
import { isInside } from "../flow/tree";
import type { Hover } from "../model/information";
import { contains, type Span } from "../model/span";
import { ambientsIn, type Ambient } from "../orm/typeorm/usage/transactions/ambient";
import { sharesOneConnection } from "../orm/typeorm/usage/transactions/databases";
import { propagations, type Propagation } from "../orm/typeorm/usage/transactions/propagations";
import type { UsageContext } from "../orm/usage";
import { bullets, code, paragraphs } from "./markdown";

const throws = "throws `TransactionalError`.";

const inside: Record<Propagation["inside"], string> = {
  joins: "joins it. An error rolls back the caller's work too, unless the caller catches it: then nothing rolls back.",
  starts: "starts a separate one, which commits by itself and stays if the caller's rolls back.",
  suspends: "suspends it. Each statement commits at once, and stays if the caller's rolls back.",
  throws,
};

const insideOnOneConnection: typeof inside = {
  ...inside,
  starts: "starts a savepoint, as SQLite has one connection. It rolls back alone, and with the caller's transaction.",
  suspends: "cannot suspend it, as SQLite has one connection. Its work rolls back with the caller's.",
};

const outside: Record<Propagation["outside"], string> = {
  starts: "starts one. It commits on return, and any error rolls it back.",
  runs: "runs without one. Each statement commits at once, and nothing rolls back.",
  throws,
};

export function transactionalHover(context: UsageContext, cursor: Span): Hover | undefined {
  for (const ambient of ambientsIn(context)) {
    const { entry } = ambient.propagation;
    const places = [ambient.nameAt, ...(entry && isInside(entry, ambient.call) ? [entry.at] : [])];
    const at = places.find((each) => contains(each, cursor));
    if (at) return { at, markdown: describe(context, ambient) };
  }
  return undefined;
}

function describe({ units }: UsageContext, { propagation: { value, entry }, level, connection }: Ambient): string {
  const propagation = propagations.get(value ?? "");
  if (!propagation) return "**Propagation** is only known at run time.";
  const isShared = sharesOneConnection(units);
  const applies =
    propagation.outside !== "starts"
      ? "is ignored, as no transaction starts here"
      : propagation.inside === "starts" && !isShared
        ? "always applies"
        : "applies only when no transaction is open";
  return paragraphs([
    `**Propagation** ${code(value!)}${entry ? "" : ", the default"}` +
      (connection.entry && connection.value ? `, on the data source ${code(connection.value)}` : ""),
    bullets([
      `In a transaction, it ${(isShared ? insideOnOneConnection : inside)[propagation.inside]}`,
      `Outside one, it ${outside[propagation.outside]}`,
      value === "NESTED" && "In typeorm-transactional this is the same as `REQUIRES_NEW`.",
      level.value && `The isolation level ${code(level.value)} ${applies}.`,
    ]),
  ]);
}
