import { posix } from "node:path";
import { refKey, type DeclarationRef } from "../../model/facts";
import type { DialectId } from "../../model/schema";
import type { Span } from "../../model/span";
import type { DataSourceFact, Definition, ListedEntity, UnitSettings } from "../../orm/orm";
import type { Project } from "../project";

export interface UnitPlan extends Omit<UnitSettings, "info"> {
  name: string;
  root: string;
  members: DeclarationRef[];
  dialect?: DialectId;
  unsupported?: DataSourceFact["unsupported"];
  /** The classes that each of its data sources names. */
  lists?: ListedEntity[][];
  definitions?: Definition[];
  /** As written: it may hold `${env:NAME}` and a path relative to `baseDir`. */
  connection?: { url: string; baseDir: string; source: "config" | "discovered"; at: Span };
}

export function memberOf(plans: Pick<UnitPlan, "members">[]): (ref: DeclarationRef) => boolean {
  const keys = new Set(plans.flatMap(({ members }) => members.map(refKey)));
  return (ref) => keys.has(refKey(ref));
}

export function distinctRefs(refs: DeclarationRef[]): DeclarationRef[] {
  return [...new Map(refs.map((ref) => [refKey(ref), ref])).values()];
}

export function packageName(project: Project, root: string): string {
  return project.source.packages.around(root)?.name ?? posix.basename(root);
}
