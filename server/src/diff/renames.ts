/** Which missing columns are likely unmapped ones under another name. */
import { distance } from "fastest-levenshtein";
import { sameList } from "../model/names";
import type { Column, ImpliedColumn } from "../model/schema";
import { ifKnown } from "../model/unknown";
import { typeAspects, type TablePair } from "./columns";
import { pairByEvidence } from "./evidence";
import { letters } from "./names";

export type NamedColumn = ImpliedColumn & { name: string };

type Evidence = (wanted: NamedColumn, actual: Column) => boolean;

export function likelyRenames(missing: NamedColumn[], unmapped: Column[], pair: TablePair): Map<NamedColumn, Column> {
  if (missing.length === 0 || unmapped.length === 0) return new Map();
  const { implied, live, database } = pair;
  const { familyOf } = database.dialect.equivalence;
  const isAlone = (columns: unknown, name: string): boolean => Array.isArray(columns) && sameList(columns, [name]);
  const targets = (wanted: NamedColumn, actual: Column): unknown[] =>
    [
      ifKnown(implied.foreignKeys.find(({ columns }) => isAlone(columns, wanted.name))?.target),
      live.foreignKeys.find(({ columns }) => isAlone(columns, actual.name))?.target,
    ].map((target) => target && (database.table(target.name, target.schema) ?? target.name));

  const sameFamily: Evidence = ({ type }, actual) =>
    typeof type === "string" && familyOf(type) === familyOf(actual.type);
  const sameRole: Evidence = (wanted, actual) =>
    isAlone(implied.primaryKey?.columns, wanted.name) && isAlone(live.primaryKey?.columns, actual.name);
  const sameTarget: Evidence = (wanted, actual) => {
    const [ours, theirs] = targets(wanted, actual);
    return ours !== undefined && ours === theirs;
  };
  const isTwin: Evidence = (wanted, actual) =>
    sameFamily(wanted, actual) &&
    typeAspects(wanted, actual, database).length === 0 &&
    wanted.nullable === actual.nullable &&
    (wanted.default === undefined) === (actual.default === undefined) &&
    !wanted.computed === !actual.computed &&
    new Set(targets(wanted, actual)).size === 1;

  return pairByEvidence(missing, unmapped, [
    (wanted, actual) => letters(wanted.name) !== "" && letters(wanted.name) === letters(actual.name),
    (wanted, actual) => sameFamily(wanted, actual) && (sameRole(wanted, actual) || sameTarget(wanted, actual)),
    (wanted, actual) => sameFamily(wanted, actual) && isSlip(letters(wanted.name), letters(actual.name)),
    (wanted, actual) => isTwin(wanted, actual) && isPart(letters(wanted.name), letters(actual.name)),
    (wanted, actual) => missing.length === 1 && unmapped.length === 1 && isTwin(wanted, actual),
  ]);
}

/** Names that differ in a number, such as `line1` and `line2`, are two columns. */
function isSlip(a: string, b: string): boolean {
  if (a.replace(/\D/g, "") !== b.replace(/\D/g, "") || Math.min(a.length, b.length) < 4) return false;
  const edits = distance(a, b);
  return edits === 1 || (edits === 2 && String([...a].sort()) === String([...b].sort()));
}

function isPart(a: string, b: string): boolean {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  return shorter.length >= 3 && (longer.startsWith(shorter) || longer.endsWith(shorter));
}
