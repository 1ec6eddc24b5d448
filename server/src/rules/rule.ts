import type { Difference } from "../diff/difference";
import type { LiveDatabase } from "../diff/live";
import type { Entity, OrmId, Property } from "../model/entity";
import type { Finding, Fix } from "../model/finding";
import type { DialectId, ImpliedTable, Table } from "../model/schema";
import type { Changes } from "../orm/spelling";
import type { UnitModel } from "../orm/unit-model";
import type { UsageContext } from "../orm/usage";

export interface RuleContext {
  unit: UnitModel;
  database?: LiveDatabase;
  /** How an entity's tables differ from the database. Each is compared once, however often this is asked. */
  differencesOf(entity: Entity): Difference[];
  /** The unit's tables that map a live one. */
  mappingsOf(live: Table): ImpliedTable[];
  /** Asks a question about the whole unit once, however many entities need the answer. `question` must be no closure. */
  shared<T>(question: (context: RuleContext) => T): T;
  /** One entry of a shared answer, so that a change to another entry does not reach the asker. */
  sharedEntry<T>(question: (context: RuleContext) => Map<string, T>, key: string): T | undefined;
  /**
   * Asks each entity a question, for a shared answer to build on. An edit goes no further if it leaves the entity's
   * answer equal, so answers hold no positions. `question` must be no closure.
   */
  survey<T>(question: (entity: Entity, context: RuleContext) => T[]): readonly T[];
}

export interface RuleFinding extends Omit<Finding, "rule" | "related">, Partial<Pick<Finding, "related">> {
  /** Tells apart a rule's findings in one place. Those with the same subject, or none, are shown as one. */
  subject?: string;
}

export interface RulePage {
  /** Markdown: what happens at run time, what is exempt, and what the fixes do. */
  explanation: string;
  /** Gives a finding of this rule, and of no other. */
  wrong: string;
  /** Gives no finding. */
  right: string;
  /** SQL that comes before the right example, where it is the database that must change. */
  migration?: string;
  /** What both examples assume. Without it: SQLite, the newest ORM, `strict`, and no database. */
  given?: { dialect?: DialectId; ormVersion?: string; sql?: string; compilerOptions?: Record<string, unknown> };
}

export interface RuleInfo {
  id: string;
  /** What it reports, in one line. */
  summary: string;
  /** Its page in the docs and in the editor. */
  page: RulePage;
  /** Set when the rule is about one ORM alone. */
  orm?: OrmId;
}

/** A rule about a mapping, or about how it fits the database. */
export interface Rule extends RuleInfo {
  check(entity: Entity, context: RuleContext): RuleFinding[];
}

/** A rule about the code that uses entities, asked file by file. */
export interface UsageRule extends RuleInfo {
  check(context: UsageContext): RuleFinding[];
}

/** A fix, or none if any of its parts cannot be written. */
export function offer(title: string, ...parts: Changes[]): Fix[] {
  return parts.every((part) => part !== undefined) ? [{ title, safe: false, changes: parts.flat() }] : [];
}

/** Names a property after the class that declares it, so that a message is the same whichever entity inherits it. */
export function label(property: Property): string {
  return `\`${plainName(property)}\``;
}

/** For the title of a fix, which shows no code spans. */
export function plainName({ declaredIn, name }: Property): string {
  return `${declaredIn.name}.${name}`;
}

/** The annotation on one line, as a message quotes it. */
export function typeText({ member }: Property): string {
  return `\`${member.annotation?.text.replace(/\s+/g, " ")}\``;
}

export function didYouMean(name: string | undefined): string {
  return name === undefined ? "" : ` Did you mean \`${name}\`?`;
}
