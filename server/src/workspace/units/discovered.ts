/** From the data sources in a workspace to its units. Several definitions of one database make one unit. */
import { posix } from "node:path";
import { refKey, type DeclarationRef } from "../../model/facts";
import { isTestFile } from "../../model/paths";
import { spanKey } from "../../model/span";
import type { DataSourceFact, OrmReader } from "../../orm/orm";
import { matcher } from "./entity-patterns";
import { isSameEngine } from "./same-engine";
import type { Project } from "../project";
import { distinctRefs, memberOf, packageName, type UnitPlan } from "./plan";

interface Definition {
  fact: DataSourceFact;
  root: string;
  members: DeclarationRef[];
}

export function discoveredUnits(
  project: Project,
  all: DeclarationRef[],
  facts: DataSourceFact[],
  reader: OrmReader,
): UnitPlan[] {
  const covered = new Set(facts.flatMap(({ covers }) => covers.map(spanKey)));
  const definitions = facts
    .filter(({ at }) => !covered.has(spanKey(at)))
    .map((fact) => ({
      fact,
      root: project.rootOf(fact.at.file),
      members: withReached(reader, [
        ...fact.entities.listed.map(({ ref }) => ref),
        ...all.filter(matcher(fact.entities.globs, project.allNames)),
      ]),
    }));
  // Where several definitions make one unit, the application's own speaks first.
  definitions.sort((a, b) => Number(b.fact.role === "application") - Number(a.fact.role === "application"));
  const plans = grouped(inUse(definitions)).map((group) => planOf(project, group));

  const isListed = memberOf(plans.filter(({ registration }) => registration !== "open"));
  const distinct = new Map<string, UnitPlan>();
  for (const plan of plans) {
    if (plan.registration === "open") {
      const unlisted = all.filter((ref) => !isListed(ref) && project.rootOf(ref.file) === plan.root);
      plan.members = distinctRefs([...plan.members, ...unlisted]);
    }
    const { root, dialect, unsupported, connection, members } = plan;
    const key = JSON.stringify([root, dialect, unsupported, connection?.url, members.map(refKey).sort()]);
    if (!distinct.has(key)) distinct.set(key, plan);
  }
  const kept = [...distinct.values()].filter(({ members, connection }) => members.length > 0 || connection);

  // A definition that cannot be read adds nothing to one that can, and has the same entities.
  const isExplained = memberOf(kept.filter((plan) => !isBlank(plan)));
  return kept.filter((plan) => !isBlank(plan) || !plan.members.every(isExplained));
}

function withReached({ reachedFrom }: OrmReader, listed: DeclarationRef[]): DeclarationRef[] {
  const members = new Map(listed.map((ref) => [refKey(ref), ref]));
  // A map's iterator also visits what is added on the way.
  for (const member of members.values()) for (const ref of reachedFrom?.(member) ?? []) members.set(refKey(ref), ref);
  return [...members.values()];
}

function isBlank({ dialect, unsupported, registration }: UnitPlan): boolean {
  return !dialect && !unsupported && registration === "open";
}

function isOpen({ fact, members }: Definition): boolean {
  return !fact.entities.complete || members.length === 0;
}

/**
 * A test's data source often has another dialect than the application, and does not speak for its entities.
 * Nor does a settings file that is left over from before the code named its database.
 */
function inUse(definitions: Definition[]): Definition[] {
  const isForTests = ({ fact, root }: Definition): boolean => isTestFile(posix.relative(root, fact.at.file));
  const served = definitions.filter((each) => !isForTests(each));
  const inCode = served.filter(({ fact }) => fact.role !== "settings-file" && (fact.dialect || fact.unsupported));
  return definitions.filter((each) => {
    const isHere = ({ root }: Definition): boolean => root === each.root;
    if (isForTests(each)) return (!served.some(isHere) || isSelfContainedTest(each)) && !isOpen(each);
    return each.fact.role !== "settings-file" || !inCode.some(isHere);
  });
}

function isSelfContainedTest({ fact: { at }, root, members }: Definition): boolean {
  return (
    isTestFile(posix.relative(root, at.file)) && members.length > 0 && members.every(({ file }) => file === at.file)
  );
}

function grouped(definitions: Definition[]): Definition[][] {
  const groups: Definition[][] = [];
  for (const definition of definitions) {
    const group = groups.find((others) => others.every((other) => isSameDatabase(definition, other)));
    if (group) group.push(definition);
    else groups.push([definition]);
  }
  return groups;
}

function isSameDatabase(a: Definition, b: Definition): boolean {
  const agree = <T>(
    read: (fact: DataSourceFact) => T | undefined,
    same: (x: T, y: T) => boolean = Object.is,
  ): boolean => {
    const [x, y] = [read(a.fact), read(b.fact)];
    return x === undefined || y === undefined || same(x, y);
  };
  const isCompatible =
    a.root === b.root &&
    a.fact.unsupported === b.fact.unsupported &&
    agree(({ namingKey }) => namingKey) &&
    agree(({ connection }) => connection && withoutLogin(connection.url));
  // Tests that declare their own entities often give them the same names.
  if (!isCompatible || (a.fact.at.file !== b.fact.at.file && (isSelfContainedTest(a) || isSelfContainedTest(b))))
    return false;
  const shared = a.members.filter(memberOf([b])).length;
  if (a.fact.connection && b.fact.connection) {
    // One's naming must not be lent to entities that only the other has.
    const mayNameApart = a.fact.namingKey === undefined || b.fact.namingKey === undefined;
    const isApart = shared === 0 && a.members.length > 0 && b.members.length > 0;
    return agree(({ dialect }) => dialect, isSameEngine) && !(mayNameApart && isApart);
  }
  if (shared === 0 || !agree(({ dialect }) => dialect)) return false;
  // An application's list and its migration tool's pattern rarely agree to the last entity.
  return a.fact.role !== b.fact.role || (shared === a.members.length && shared === b.members.length);
}

/** Migrations often run as another user. */
function withoutLogin(url: string): string {
  return url.replace(/^\w+:\/\/([^/]*@)?([^?]*).*$/, "$2").replace(/^sqlite:\.\//, "sqlite:");
}

function planOf(project: Project, group: Definition[]): UnitPlan {
  const { root } = group[0]!;
  const facts = group.map(({ fact }) => fact);
  const first = <T>(read: (fact: DataSourceFact) => T | undefined): T | undefined =>
    facts.map(read).find((value) => value !== undefined);
  const connection = first((fact) => fact.connection);
  // A definition that lists nothing, as one that only runs migrations, leaves the list to the others.
  const listing = group.filter(({ members }) => members.length > 0);
  const hasPatterns = listing.some(({ fact }) => fact.entities.globs.length > 0);
  const isUnsure = listing.length === 0 || group.some(({ fact }) => !fact.entities.complete);
  return {
    name:
      first((fact) => fact.name) ??
      (isSelfContainedTest(group[0]!) ? posix.parse(facts[0]!.at.file).name : packageName(project, root)),
    root,
    members: distinctRefs(group.flatMap(({ members }) => members)),
    dialect: first((fact) => fact.dialect),
    unsupported: facts[0]!.unsupported,
    options: first((fact) => (fact.namingKey === undefined ? undefined : fact.options)) ?? facts[0]!.options,
    registration: isUnsure ? "open" : hasPatterns ? "patterns" : "classes",
    lists: listing.map(({ fact }) => fact.entities.listed),
    definitions: facts.map(({ at, options, alwaysSynchronizes }) => ({ at, options, alwaysSynchronizes })),
    connection: connection && { ...connection, baseDir: root, source: "discovered" },
  };
}
