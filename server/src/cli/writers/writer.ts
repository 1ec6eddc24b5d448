import type { Finding } from "../../model/finding";
import type { Explanation } from "../../workspace/explanations";
import type { Locate } from "../locations";
import type { Paint } from "../terminal";

export interface CheckResult {
  /** The folder that was checked. */
  root: string;
  entities: number;
  unknown: number;
  /** Whether something that was asked for could not be done. */
  incomplete: boolean;
  /** By file, then by position. */
  findings: Finding[];
}

export interface WriterContext {
  locate: Locate;
  paint: Paint;
  explain(rule: string): Explanation;
  /** Whether the unknown values have been listed on standard error. */
  unknownsListed: boolean;
}

/** Gives all that goes to standard output. */
export type Writer = (result: CheckResult, context: WriterContext) => string;
