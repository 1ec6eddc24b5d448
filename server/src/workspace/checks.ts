/** Runs the rules entity by entity and file by file, and gathers their findings. */
import { posix } from "node:path";
import { deepEqual } from "../incremental/equal";
import { gather } from "../incremental/gather";
import { refKey, type DeclarationRef } from "../model/facts";
import type { Finding, Problem } from "../model/finding";
import { spanKey } from "../model/span";
import { silences } from "../model/suppression";
import type { Unknown } from "../model/unknown";
import { unknownsIn } from "../model/unknowns-in";
import { checkEntity, checkUsage, type CheckedFinding } from "../rules/rules";
import type { Report } from "./api";
import type { Engine } from "./engine";
import { memberKey, membersOf, type Member } from "./units/member";
import { notChecked } from "./project";
import type { Usage } from "./usage";

interface Result {
  /** A data source may also list a class that is none. */
  isEntity?: true;
  findings: CheckedFinding[];
  unknowns: Unknown[];
  problems: Problem[];
}

export interface Checker {
  all(): Report;
  /**
   * The findings in some files, ahead of the rest. It lacks those that only another file's entity would be the first
   * to show, as an heir does in its base class.
   */
  findingsIn(files: string[]): Report["findings"];
}

export function createChecker({ graph, project, units, contextOf }: Engine, usage: Usage): Checker {
  const isSuppressed = (finding: Finding): boolean =>
    project.source.suppressionsIn(finding.at.file).some((suppression) => silences(suppression, finding));

  function configured(findings: CheckedFinding[], entity?: Finding["entity"]): CheckedFinding[] {
    return findings.flatMap((finding) => {
      const severity = project.configFor(finding.at.file)?.rules.get(finding.rule) ?? finding.severity;
      return severity === "off" || isSuppressed(finding) ? [] : [{ ...finding, severity, entity }];
    });
  }

  function checkOne([id, ref]: Member): Result {
    return guarded(ref, (result, onFailure) => {
      const unit = units.modelOf(id);
      const entity = unit.entity(ref);
      if (!entity) return;
      result.isEntity = true;
      result.unknowns = unit.tablesOf(entity).flatMap(unknownsIn);
      const findings = checkEntity(entity, contextOf(id), onFailure);
      result.findings = configured(findings, { unit: id, file: ref.file, name: ref.name });
    });
  }
  const resultOf = graph.derived(checkOne, { key: memberKey, step: "Checking entities" });

  const usageResultOf = graph.derived(
    (file: string) =>
      guarded({ file, name: posix.basename(file) }, (result, onFailure) => {
        result.findings = configured(usage.contextsOf(file).flatMap((context) => checkUsage(context, onFailure)));
        // The project speaks only of files with entities or data sources, since it would have to parse the others.
        const refusal = project.source.refusalOf(file);
        if (refusal && !project.problemIn(file)) result.problems.push(notChecked(file, refusal));
        project.source.doneWith(file);
      }),
    { step: "Checking queries" },
  );
  const members = (): Member[] => membersOf(units.all());
  const entityResults = gather(graph, members, (member) => ifAny(resultOf(member)));
  const usageResults = gather(graph, usage.files, (file) => ifAny(usageResultOf(file)));
  const entityKeys = gather(graph, members, (member) => (resultOf(member).isEntity ? refKey(member[1]) : []));
  const entityCount = graph.derived<void, number>(() => new Set(entityKeys()).size);

  let previous: Report["findings"] = new Map();

  function findingsIn(files: string[]): Report["findings"] {
    const wanted = new Set(files);
    const finders = files.flatMap((file) => previous.get(file) ?? []).map(({ entity }) => entity?.file);
    const sources = new Set([...files, ...finders]);
    const results = [
      ...units
        .all()
        .flatMap(({ id, members }) =>
          members.filter(({ file }) => sources.has(file)).map((ref) => resultOf([id, ref])),
        ),
      ...files.filter(usage.mayBeIn).map(usageResultOf),
    ];
    return byFile(
      results.flatMap(({ findings }) => findings).filter(({ at }) => wanted.has(at.file)),
      previous,
    );
  }

  const all = graph.derived<void, Report>(
    () => {
      const results = [...entityResults(), ...usageResults()];
      previous = byFile(
        results.flatMap(({ findings }) => findings),
        previous,
      );
      return {
        entities: entityCount(),
        findings: previous,
        unknowns: distinct(
          results.flatMap(({ unknowns }) => unknowns),
          ({ at }) => spanKey(at),
        ),
        problems: distinct(
          results.flatMap(({ problems }) => problems),
          ({ at, message }) => `${at?.file} ${message}`,
        ),
      };
    },
    { equal: Object.is },
  );
  return { all, findingsIn };
}

function ifAny(result: Result): Result[] {
  return result.findings.length + result.unknowns.length + result.problems.length > 0 ? [result] : [];
}

function guarded(
  { file, name }: DeclarationRef,
  check: (result: Result, onFailure: (rule: string, error: unknown) => void) => void,
): Result {
  const result: Result = { findings: [], unknowns: [], problems: [] };
  const fail = (what: string, error: unknown): void => {
    const message = `${what} failed on \`${name}\`, so its findings are missing: ${String(error)}`;
    result.problems.push({ code: "rule-failed", message, at: { file, start: 0, end: 0 }, blocking: false });
  };
  try {
    check(result, (rule, error) => fail(`The rule ${rule}`, error));
  } catch (error) {
    fail("The analysis", error);
  }
  return result;
}

function distinct<T>(items: T[], keyOf: (item: T) => string): T[] {
  const first = new Map<string, T>();
  for (const item of items) if (!first.has(keyOf(item))) first.set(keyOf(item), item);
  return [...first.values()];
}

/** A mistake in a base class is found through each heir and in each unit, and is shown once. */
function byFile(all: CheckedFinding[], previous: Report["findings"]): Report["findings"] {
  const files = new Map<string, Finding[]>();
  for (const finding of distinct(all, ({ rule, at, subject }) => `${rule} ${spanKey(at)} ${subject}`)) {
    const findings = files.get(finding.at.file);
    if (findings) findings.push(finding);
    else files.set(finding.at.file, [finding]);
  }
  return new Map(
    [...files.keys()].sort().map((file) => {
      const findings = files.get(file)!.sort((a, b) => a.at.start - b.at.start);
      return [file, deepEqual(findings, previous.get(file)) ? previous.get(file)! : findings];
    }),
  );
}
