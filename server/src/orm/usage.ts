/** What is known about one file of code that uses entities. */
import type { Library } from "../flow/library";
import type { TextReader } from "../flow/text";
import type { CodeNode } from "../model/code";
import type { Entity } from "../model/entity";
import type { DeclarationRef } from "../model/facts";
import type { Type } from "../model/typing";
import type { Wrappers } from "./transactions/ambient";
import type { UnitModel } from "./unit-model";

/** How an ORM shows in the code that uses it. */
export interface OrmUsage {
  /** A test of a file's text, so that most files are never parsed. */
  mayBeIn(text: string): boolean;
  library: Library;
  wrappers: Wrappers;
}

export interface Mapped {
  entity: Entity;
  /** The first of `units`. */
  unit: UnitModel;
  /** All that have the entity. They may differ in dialect and naming, and a finding must hold in each. */
  units: UnitModel[];
}

/** Every answer is recorded as a dependency of the file's findings, so ask for no more than is needed. */
export interface UsageContext extends TextReader {
  /** The units of the file's package, or without any, all of the ORM's. Never empty. */
  units: UnitModel[];
  wrappers: Wrappers;
  typeOf(node: CodeNode): Type;
  /** The entity that a class or an `EntitySchema` constant is. */
  mapped(ref: DeclarationRef): Mapped | undefined;
  /** The columns of an entity's table in the connected databases, which may be more than it maps. */
  liveColumnsOf(entity: Entity): string[];
  /** The declaration at the top of a module that a name or a namespace's member leads to. */
  declarationOf(node: CodeNode): DeclarationRef | undefined;
  /** Asks a question about this file once, however many rules need the answer. `question` must be no closure. */
  once<T>(question: (context: UsageContext) => T): T;
  /**
   * Asks about any file, and caches the answer. It must be plain data with no nodes, and with no positions if an edit
   * is to stop there. `question` must be no closure, nor lead back to itself.
   */
  ask<T>(file: string, question: (context: UsageContext) => T): T | undefined;
  filesContaining(word: string): string[];
}

/** A call of `find`, but not an array's: that is given a function, and is in most files. */
export const findCall = /\.find\s*(?:<|\((?!\s*(?:\(|function|\w+\s*=>)))/;
