import { posix } from "node:path";
import { defaultConventions, type FileNaming } from "../../model/conventions";
import { commonest } from "./habits";

export interface NamingEvidence {
  /** Files that hold one entity each, the nearest first. */
  entityFiles: string[];
  otherFiles: string[];
  /** Those by which the data sources find entities. */
  globs: string[];
  usesNest: boolean;
}

export function fileNamingFrom({ entityFiles, otherFiles, globs, usesNest }: NamingEvidence): FileNaming {
  const entities = entityFiles.map(partsOf).filter(({ stem }) => stem !== "index");
  const others = otherFiles.flatMap((file) => caseOf(partsOf(file).stem) ?? []);
  if (entities.length > 0) {
    // `dog.ts` does not tell how two words would be joined.
    const joined = commonest(others.filter((it) => it !== "pascal")) ?? "kebab";
    const isPascal = commonest(entities.map(({ stem }) => caseOf(stem) === "pascal"));
    const own = commonest(entities.map(({ stem }) => caseOf(stem)).filter((it) => it !== "pascal"));
    return { case: isPascal ? "pascal" : (own ?? joined), suffix: commonest(entities.map(({ suffix }) => suffix))! };
  }
  const required = commonest(globs.map((glob) => /\*(\.[a-z]+)(?:\.[cm]?[jt]s|\.?\{.*})$/i.exec(glob)?.[1]));
  const suffix = required ?? (usesNest ? ".entity" : "");
  // One file, often `data-source.ts` from a template, is no habit.
  const habit = others.length > 1 ? commonest(others) : undefined;
  return { case: habit ?? (suffix ? "kebab" : defaultConventions.fileNaming.case), suffix };
}

function partsOf(file: string): { stem: string; suffix: string } {
  const [stem = "", ...rest] = posix.basename(file).split(".").slice(0, -1);
  return { stem, suffix: rest.length > 0 ? `.${rest.at(-1)}` : "" };
}

function caseOf(stem: string): FileNaming["case"] | undefined {
  if (/^\p{Lu}/u.test(stem)) return "pascal";
  if (!/^\p{L}/u.test(stem)) return undefined;
  return stem.includes("-") ? "kebab" : stem.includes("_") ? "snake" : /\p{Lu}/u.test(stem) ? "camel" : undefined;
}
