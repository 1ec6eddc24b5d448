/** Makes every safe fix in drafts of the files, until none is left. */
import type { TextEdit } from "../model/change";
import type { Finding } from "../model/finding";
import { textEditsFor } from "../source/edits";
import type { Source } from "../source/source";
import type { Report } from "./api";
import { revised, showDrafts, type Revisions } from "./files/drafts";
import type { Files } from "./files/files";

export interface FixedFiles {
  /** How many fixes were made. */
  fixes: number;
  /** Against the present text. They neither overlap nor touch. */
  edits: TextEdit[];
  /** The new text of each file that changes. */
  texts: Map<string, string>;
}

interface Attempt {
  finding: Finding;
  edits: TextEdit[];
  touched: string[];
}

/** Ends fixes that keep calling for each other with ever new text. */
const MAX_ROUNDS = 1000;

/**
 * A file takes one fix a round and is then read again. Edits that do not overlap can still clash, as when one drops an
 * import that the other uses. With `only`, no other file is changed.
 */
export function fixAll(check: () => Report, files: Files, source: Source, only?: string): FixedFiles {
  // A base class in a package, or in a folder that was not asked about, is not ours to change.
  const editable = new Set(files.all().filter((file) => only === undefined || file === only));
  const refused = new Set<string>();
  const reached = new Set<string>();
  const stateOf = (file: string): string => `${file}\0${files.text(file)}`;

  let revisions: Revisions = new Map();
  const show = (next: Revisions): void => void (revisions = showDrafts(revisions, next, files));

  function nextRound({ findings }: Report): Attempt[] {
    const busy = new Set<string>();
    const candidates = only === undefined ? [...findings.values()].flat() : (findings.get(only) ?? []);
    return candidates.flatMap((finding) => {
      const fix = finding.fixes.find(({ safe }) => safe);
      if (!fix || busy.has(finding.at.file) || refused.has(keyOf(finding))) return [];
      const edits = textEditsFor(fix.changes, files.text);
      const touched = [...new Set(edits.map(({ at }) => at.file))];
      const isFree = (file: string): boolean => editable.has(file) && !busy.has(file) && !source.firstSyntaxFault(file);
      if (edits.length === 0 || !touched.every(isFree)) return [];
      for (const file of [finding.at.file, ...touched]) busy.add(file);
      return [{ finding, edits, touched }];
    });
  }

  function mends({ finding, touched }: Attempt, before: Report, after: Report): boolean {
    const tally = ({ findings }: Report, among: string[], test: (other: Finding) => boolean): number =>
      among.flatMap((file) => findings.get(file) ?? []).filter(test).length;
    const repeats = (report: Report): number =>
      tally(report, [finding.at.file], (other) => keyOf(other) === keyOf(finding));
    const errors = (report: Report): number => tally(report, touched, ({ severity }) => severity === "error");
    return (
      repeats(after) < repeats(before) &&
      errors(after) <= errors(before) &&
      !touched.some((file) => source.firstSyntaxFault(file)) &&
      !touched.every((file) => reached.has(stateOf(file)))
    );
  }

  try {
    let fixes = 0;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const [start, before] = [revisions, check()];
      const attempts = nextRound(before);
      if (attempts.length === 0) break;
      for (const file of attempts.flatMap(({ touched }) => touched)) reached.add(stateOf(file));
      const edits = attempts.flatMap(({ edits }) => edits);
      show(revised(start, edits, files));

      const after = check();
      const kept = new Map(revisions);
      const failed = attempts.filter((attempt) => !mends(attempt, before, after));
      for (const { finding, touched } of failed) {
        refused.add(keyOf(finding));
        for (const file of touched) {
          if (start.has(file)) kept.set(file, start.get(file)!);
          else kept.delete(file);
        }
      }
      show(kept);
      fixes += attempts.length - failed.length;
    }
    const edits = [...revisions.values()].flatMap((revision) => revision.edits());
    return { fixes, edits, texts: new Map([...revisions].map(([file, { text }]) => [file, text])) };
  } finally {
    show(new Map());
  }
}

/** Free of positions, which move with each fix. */
function keyOf({ at, rule, message }: Finding): string {
  return `${at.file}\0${rule}\0${message}`;
}
