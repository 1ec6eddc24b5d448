import { refKey, type ClassFact } from "../model/facts";
import { unknown, type Unknown } from "../model/unknown";
import type { Source } from "../source/source";
import { isOrmPackage, mayMap } from "./foreign-packages";

export interface Lineage {
  /** The class first, then its bases and mixins. */
  classes: ClassFact[];
  /** Why there may be more of them. */
  rest?: Unknown;
}

/** `ormName` is what the names of the ORM's own packages hold. */
export function lineageOf(source: Source, start: ClassFact, ormName: string): Lineage {
  const classes = [start];
  const seen = new Set([refKey(start.ref)]);
  for (const { base, nameAt } of classes) {
    if (!base) break;
    if (base.kind === "unknown") return { classes, rest: base };
    if (base.kind === "external") {
      if (isOrmPackage(base.module) || !mayMap(source, base.module, ormName, nameAt.file)) break;
      return { classes, rest: unknown(`the base class comes from "${base.module}", which is not followed`, base.at) };
    }
    if (base.kind === "mixin") {
      classes.push(base.fact);
      continue;
    }
    const next = seen.has(refKey(base.ref)) ? undefined : source.classFact(base.ref);
    if (!next) return { classes, rest: unknown("the class extends itself", nameAt) };
    seen.add(refKey(base.ref));
    classes.push(next);
  }
  return { classes };
}
