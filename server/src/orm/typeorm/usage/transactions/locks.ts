/** The reads that ask for a lock, by find options or by `setLock`. */
import { alwaysPrecedes, mayPrecede } from "../../../../flow/order";
import { knownText } from "../../../../flow/text";
import { around, entryOf, hasHiddenKeys, textAt, throughVariables } from "../../../../flow/tree";
import type { SourceChange } from "../../../../model/change";
import type { Call, CodeNode, CodeOf } from "../../../../model/code";
import { columnsOf, type Entity } from "../../../../model/entity";
import type { Changes } from "../../../spelling";
import type { UsageContext } from "../../../usage";
import { decoratorBeside } from "../../spelling/decorators";
import { builderAt } from "../builders";
import { mayHaveAmbientTransactions } from "./ambient";
import { nodesOf, runnersIn } from "./runners";
import { sourceOf } from "./sources";
import { statementsIn, type Statement } from "./statements";

export interface Lock {
  statement: Statement;
  mode: string;
  modeNode: CodeNode;
  /** The option or the step that asks for it. */
  asker: CodeOf<"entry"> | Call;
  /** Whether the read always has it. */
  isCertain: boolean;
  /** Whether the read may start a transaction for itself. */
  mayStartOwn: boolean;
}

export function locksIn(context: UsageContext): Lock[] {
  return context.once(listLocks);
}

function listLocks(context: UsageContext): Lock[] {
  if (!/\block\b|setLock/.test(context.code.text)) return [];
  return statementsIn(context).flatMap(
    (statement) => (statement.on === "builder" ? lockOfBuilder : lockOfOptions)(context, statement) ?? [],
  );
}

function lockOfOptions(context: UsageContext, statement: Statement): Lock | undefined {
  const [given] = statement.args;
  if (!given || !/^(find|findOne|findOneOrFail|findAndCount)$/.test(statement.method)) return undefined;
  if (given.kind === "name" && given.variable?.reads.length !== 1) return undefined;
  const options = throughVariables(given);
  if (options.kind !== "object" || hasHiddenKeys(options)) return undefined;
  const asker = entryOf(options, "lock");
  const modeNode = asker?.value.kind === "object" ? entryOf(asker.value, "mode")?.value : undefined;
  const mode = knownText(context, modeNode);
  if (!asker || !modeNode || !mode) return undefined;
  const mayStartOwn = entryOf(options, "transaction") !== undefined;
  return { statement, mode, modeNode, asker, isCertain: true, mayStartOwn };
}

function lockOfBuilder(context: UsageContext, statement: Statement): Lock | undefined {
  const builder = builderAt(context, statement.call);
  if (!builder || builder.leaves || builder.kind !== "select") return undefined;
  const earlier = builder.steps.filter(({ call }) => mayPrecede(call, statement.call));
  const step = earlier.findLast(({ method }) => method === "setLock");
  const [modeNode] = step?.args ?? [];
  const mode = knownText(context, modeNode);
  if (!step || !modeNode || !mode) return undefined;
  const mayStartOwn = earlier.some(({ method }) => /^(useTransaction|setQueryRunner|setFindOptions)$/.test(method));
  const isCertain = alwaysPrecedes(step.call, statement.call);
  return { statement, mode, modeNode, asker: step.call, isCertain, mayStartOwn };
}

export function isPessimistic(mode: string): boolean {
  return /^(pessimistic_|for_)/.test(mode);
}

/** Whether the read surely throws for want of a transaction. Only the methods that make entities ask for one. */
export function lacksTransaction(context: UsageContext, { statement, mode, isCertain, mayStartOwn }: Lock): boolean {
  if (!isPessimistic(mode) || !isCertain || mayStartOwn) return false;
  if (!/^(find|getOne|getMany|getRawAndEntities)/.test(statement.method)) return false;
  const source = sourceOf(context, statement.head);
  if (source.kind === "pool") return !mayHaveAmbientTransactions(context) && !isMadeByHand(context, statement.call);
  const runner = source.kind === "runner" && runnersIn(context).find(({ variable }) => variable === source.variable);
  if (!runner || /\.transaction\b/.test(textAt(context.code, runner.holder.at))) return false;
  return nodesOf(runner, "start", "lend").length === 0;
}

/** A service that is not only injected may be given a transaction's repositories. */
function isMadeByHand({ filesContaining }: UsageContext, node: CodeNode): boolean {
  const owner = around(node, "class");
  if (!owner?.name || owner.decorators.length === 0) return false;
  return filesContaining(`new ${owner.name}(`).some((file) => !/[.-](spec|test)\.\w+$/.test(file));
}

/** TypeORM compares an optimistic lock with the version column, or else with the update date. */
export function surelyHasNoVersion(entity: Entity): boolean {
  const isVersion = columnsOf(entity).some(({ role }) => role === "version" || role === "update-date");
  const mayHaveRelatives =
    entity.kind !== "table" || entity.classDecorators.some(({ name }) => name === "TableInheritance");
  return !isVersion && entity.gaps.length === 0 && !mayHaveRelatives;
}

export function addVersionColumn(entity: Entity): Changes {
  if (entity.members.some(({ name }) => name === "version") || entity.decorator.name !== "Entity") return undefined;
  const member = {
    name: "version",
    type: ["number"],
    decorators: [decoratorBeside(entity.decorator, "VersionColumn")],
  };
  const change: SourceChange = { kind: "add-member", on: entity.nameAt, place: "last", member };
  return [change];
}
