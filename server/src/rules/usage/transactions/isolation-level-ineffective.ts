import { knownText } from "../../../flow/text";
import { isInside, wholeOf } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { CodeNode } from "../../../model/code";
import type { Span } from "../../../model/span";
import type { Changes } from "../../../orm/spelling";
import { slotOf, type Ambient } from "../../../orm/transactions/ambient";
import { ambientsIn, fillSlot } from "../../../orm/typeorm/usage/transactions/ambient";
import { entriesOf, routineOf } from "../../../orm/transactions/callers";
import { databaseLabel, weakerThan } from "../../../orm/transactions/databases";
import { defaultLevelOf, holdsInAll, mayBeForOtherDatabase } from "../../../orm/typeorm/usage/transactions/databases";
import { neverStarts } from "../../../orm/transactions/propagations";
import {
  isOwnSource,
  transactionAround,
  transactionsIn,
  type Transaction,
} from "../../../orm/typeorm/usage/transactions/scopes";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";
import { removingEntry } from "../../../flow/layout";

const adopt = (outer: string, inner: string): string =>
  example(`export async function adopt(db: DataSource, name: string) {
  await db.transaction(${outer}async (manager) => {
    await manager.transaction(${inner}(inner) => inner.insert(Dog, { name }));
  });
}`);

export const isolationLevelIneffective: UsageRule = {
  id: "isolation-level-ineffective",
  summary: "An isolation level is ignored, or the database does not have it.",
  orm: "typeorm",
  page: {
    explanation: `Only the outermost transaction sets the level. One inside it is a savepoint, and a \`@Transactional\` method that joins its caller's transaction starts nothing, so the level that they ask for is silently ignored. That is reported where the outer level is weaker. A propagation that never starts a transaction never uses its level.

On SQLite, TypeORM throws for any level but \`SERIALIZABLE\` and \`READ UNCOMMITTED\`.

Fix: set the level on the outermost transaction, remove it, or choose one that the database has.`,
    wrong: adopt("", `"SERIALIZABLE", `),
    right: adopt(`"SERIALIZABLE", `, ""),
    given: { dialect: "postgres" },
  },
  check: (context) => [
    ...transactionsIn(context).flatMap((transaction) => ofTransaction(context, transaction) ?? []),
    ...ambientsIn(context).flatMap((ambient) => ofAmbient(context, ambient)),
  ],
};

function unsupported(
  context: UsageContext,
  level: string,
  node: CodeNode,
  at: Span,
  fix: Changes,
): RuleFinding | undefined {
  const { units } = context;
  if (!holdsInAll(units, ({ levels }) => levels?.includes(level) === false) || mayBeForOtherDatabase(context, node))
    return undefined;
  return {
    severity: "error",
    message: `TypeORM has no \`${level}\` on ${databaseLabel(units)}, so starting the transaction throws.`,
    at,
    fixes: offer("Use SERIALIZABLE", fix),
  };
}

/** What the outer transaction runs at, if that is surely weaker. `outer` is empty where it names no level. */
function weakerLevel({ units }: UsageContext, outer: string | undefined, wanted: string): string | undefined {
  return weakerThan(wanted, outer === "" ? units.map(defaultLevelOf) : [outer]);
}

function ofTransaction(context: UsageContext, transaction: Transaction): RuleFinding | undefined {
  const { level: node, opener, source, runner } = transaction;
  const level = knownText(context, node);
  if (!node || !level) return undefined;
  const refused = unsupported(context, level, node, node.at, [
    { kind: "set-value", at: node.at, value: "SERIALIZABLE" },
  ]);
  if (refused) return refused;
  const outer = transactionAround(context, opener.call);
  if (!outer || !isOwnSource(outer, runner ? { kind: "runner", variable: runner.variable } : source)) return undefined;
  // A transaction whose manager was passed in may itself be a savepoint, at any level.
  const actual =
    outer.source.kind === "pool" && weakerLevel(context, outer.level ? knownText(context, outer.level) : "", level);
  if (!actual) return undefined;
  return {
    severity: "warning",
    message: `This is a savepoint in a transaction that runs at ${actual}, so \`${level}\` is ignored.`,
    at: node.at,
    related: [{ at: outer.opener.methodAt, message: "The outer transaction starts here." }],
    fixes: offer("Set the level on the outer transaction", [setLevel(outer, level)]),
  };
}

function setLevel({ level: node, opener: { call } }: Transaction, level: string): SourceChange {
  if (node) return { kind: "write", at: wholeOf(node), code: [{ literal: level }] };
  const [callback] = call.args;
  const start = callback ? wholeOf(callback).start : call.at.end - 1;
  return { kind: "write", at: { ...call.at, start, end: start }, code: [{ literal: level }, callback ? ", " : ""] };
}

function ofAmbient(context: UsageContext, ambient: Ambient): RuleFinding[] {
  const { level, propagation, call, nameAt, wrapped } = ambient;
  const { value, entry } = level;
  if (!value || !entry || !propagation.value) return [];
  const isInline = isInside(entry, call);
  const at = isInline ? entry.value.at : nameAt;
  if (neverStarts(propagation.value)) {
    const message = `${propagation.value} never starts a transaction, so \`${value}\` is ignored.`;
    const removal = isInline ? [removingEntry(context.code, entry)] : undefined;
    return [{ severity: "warning", message, at, fixes: offer("Remove the isolation level", removal) }];
  }
  const refused = unsupported(
    context,
    value,
    call,
    at,
    fillSlot(slotOf(ambient, "isolationLevel"), "IsolationLevel", "SERIALIZABLE"),
  );
  if (refused || propagation.value !== "REQUIRED") return refused ? [refused] : [];
  const label = routineOf(wrapped)?.label;
  return entriesOf(context, ambient).flatMap(({ state, wrapper, at: called }) => {
    const actual = state === "inside" && weakerLevel(context, wrapper?.level, value);
    if (!actual) return [];
    return {
      severity: "warning" as const,
      message: `${label ? `\`${label}\`` : "The callback"} asks for \`${value}\`, but from here it joins a transaction that runs at ${actual}.`,
      at: called,
      subject: label,
      related: [{ at, message: "The level is set here." }],
      fixes: offer("Set the level on the outer transaction", fillSlot(wrapper?.levelSlot, "IsolationLevel", value)),
    };
  });
}
