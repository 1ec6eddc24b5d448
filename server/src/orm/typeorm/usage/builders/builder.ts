/** What is known about one QueryBuilder. It holds nodes, so it lives no longer than its file's code. */
import type { Step } from "../../../../flow/fluent";
import type { CodeNode } from "../../../../model/code";
import type { RelationProperty } from "../../../../model/entity";
import type { Mapped } from "../../../usage";
import type { OrmCall } from "../calls";

/** `restore()` counts as a `soft-delete`. */
export type BuilderKind = "select" | "update" | "delete" | "soft-delete" | "insert" | "relation";

export type { Step };

export interface Alias {
  /** Undefined where it is only known at run time. */
  name?: string;
  /** The argument that names it. A default name has none. */
  node?: CodeNode;
  /** The step that declares it. The alias that `createQueryBuilder` declares has none. */
  step?: Step;
  /** Undefined for a subquery, a plain table or an entity that is not known. */
  mapped?: Mapped;
  /** For a join along a relation: what it starts from, and the relation. */
  joined?: { from: Alias; relation: RelationProperty };
  /** The relations that lead to it from the main alias, dotted. Empty for that one, and undefined off that tree. */
  path?: string;
  /** The `alias.property` that a `…JoinAndMap…` step fills. Empty where it is not known. */
  mapsTo?: string;
  /** The most that may be selected on any path. With `unknown`, a selection cannot be read. */
  selected: "whole" | "part" | "none" | "unknown";
  /** The property paths that may be selected one by one, also beside the whole. */
  columns: string[];
}

export interface Builder {
  /** The call that makes it, or the parameter or expression by which it arrives. */
  origin: CodeNode;
  /** The `createQueryBuilder` call, with the handle that it was made on. Clones and subqueries have their source's. */
  source?: OrmCall;
  /** The builder that it is a subquery of. It sees that one's aliases, and they share their parameters. */
  parent?: Builder;
  clonedFrom?: Builder;
  kind: BuilderKind;
  /** Of every branch, in the order of the text, with those in `Brackets`. A clone shares those made before it. */
  steps: Step[];
  /** The steps that send it to the database. */
  runs: Step[];
  aliases: Alias[];
  main?: Alias;
  /** Every expression that is this builder. */
  nodes: Set<CodeNode>;
  /** It was made out of sight, so it may have had any step before. */
  arrives: boolean;
  /** It is handed on, or has a step that is not understood, so it may get any other step. */
  leaves: boolean;
  /** Either of those. */
  open: boolean;
  /** Its SQL is taken out, as by `getQuery()`, and so may become a part of another query. */
  embedded: boolean;
}
