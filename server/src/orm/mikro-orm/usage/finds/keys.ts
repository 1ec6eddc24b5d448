/** Gathers the names in a file's queries. */
import { readSql, type Word } from "../../../../flow/sql";
import { builtText, hole, type BuiltText } from "../../../../flow/text";
import type { Entry } from "../../../../flow/written";
import type { CodeNode } from "../../../../model/code";
import { scopeOf, type Scope } from "../../../lookup";
import type { UsageContext } from "../../../usage";
import * as builders from "../builders";
import { sqlIn } from "../builders/raw-sql";
import { findsIn, type Find } from "./finds";
import { lookUp, scopeBelow } from "./lookup";
import type { BuilderHome, Home, Key, Names, Role } from "./names";
import { choicesOf, entriesOf, itemsOf } from "./written";

const deepest = 12;
const plainName = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
/** The operators whose value is a condition again. Any other's is data. */
const nesting = /^\$(and|or|not|some|none|every)$/;

export function namesInQueries(context: UsageContext): Names {
  return context.once(listNames);
}

interface Place {
  home: Home;
  role: Role;
  scope?: Scope;
  outer?: Key;
}

function listNames(context: UsageContext): Names {
  const names: Names = { keys: [], aliases: [], texts: [], conditions: [] };

  /** Gives the last key of the path, if all of it was followed. */
  function inWords(place: Place, words: Word[], built: BuiltText, node: CodeNode, entry?: Entry): Key | undefined {
    const { home, role } = place;
    let { scope, outer } = place;
    const placeOf = ({ text: name, start, end }: Word): Pick<Key, "name" | "at" | "isSpeltOut"> => {
      const at = built.spanOf(start, end);
      return { name, at: at ?? node.at, isSpeltOut: at !== undefined };
    };
    const [first, ...rest] = words as [Word, ...Word[]];
    if (first.text.includes(hole)) return undefined;
    const isQualified = home.builder !== undefined && rest.length > 0;
    const alias = isQualified ? builders.aliasNamed(home.builder, first.text) : undefined;
    if (isQualified) {
      // A builder reads a few paths from its entity, and they may as well be meant for an alias.
      if (!alias && scope && lookUp(scope, first.text).kind !== "missing") return undefined;
      names.aliases.push({ ...home, role, ...placeOf(first), alias });
      [scope, outer] = [alias?.mapped && scopeOf(alias.mapped), undefined];
    }
    for (const [index, word] of (isQualified ? rest : words).entries()) {
      if (index > 0) scope = scopeBelow(context, outer!.scope, outer!.found);
      if (!scope || !plainName.test(word.text)) return undefined;
      const whole = entry && words.length === 1 ? { entry, at: entry.keyAt } : {};
      outer = { home, role, ...placeOf(word), ...whole, outer, alias, scope, found: lookUp(scope, word.text) };
      names.keys.push(outer);
    }
    return outer;
  }

  function inPaths(place: Place, list: CodeNode | undefined): void {
    for (const node of list ? [list, ...itemsOf(list)].flatMap((each) => choicesOf(each)) : []) {
      const built = node.kind === "literal" ? undefined : builtText(context, node);
      if (!built || built.text === hole) continue;
      names.texts.push({ ...place, built });
      const path = place.role === "populate" ? built.text.replace(/:ref$/, "") : built.text.replace(/ as \w+$/i, "");
      if (!path.startsWith("$") && !/[\s(]/.test(path)) inWords(place, wordsOf(path), built, node);
    }
  }

  function inKey(place: Place, entry: Entry): Key | undefined {
    const built = keyText(entry);
    if (built.spanOf(0, 0)!.start > entry.keyAt.start) names.texts.push({ ...place, built });
    // Outside a builder, version 7 alone reads dots in a key, and only in some.
    const isRead = !/[\s(]/.test(entry.key) && (place.home.builder !== undefined || !entry.key.includes("."));
    return isRead ? inWords(place, wordsOf(entry.key), built, entry, entry) : undefined;
  }

  function inObject(place: Place, node: CodeNode | undefined, operators: string[] = [], depth = 0): void {
    const { home, role, outer } = place;
    if (!node || depth > deepest) return;
    for (const entry of [node, ...itemsOf(node)].flatMap((each) => entriesOf(each))) {
      const isOperator = entry.key.startsWith("$");
      const key = isOperator ? outer : inKey(place, entry);
      const within = isOperator ? [...operators, entry.key] : operators;
      if (role === "where" && (key || isOperator)) names.conditions.push({ home, entry, key, operators: within });
      if (isOperator) {
        if (nesting.test(entry.key)) inObject(place, entry.value, within, depth + 1);
      } else if (key && role !== "values" && entriesOf(entry.value).length > 0) {
        inObject(
          { home, role, scope: scopeBelow(context, key.scope, key.found), outer: key },
          entry.value,
          within,
          depth + 1,
        );
      }
    }
  }

  function inFind(find: Find, scope: Scope): void {
    const as = (role: Role): Place => ({ home: { find }, role, scope });
    inObject(as("where"), find.where);
    inObject(as("values"), find.values);
    inPaths(as("populate"), find.populate);
    for (const { key, value } of find.options ? entriesOf(find.options) : []) {
      if (key === "where" || key === "orderBy") inObject(as(key), value);
      else if (key === "populate" || key === "fields" || key === "exclude") inPaths(as(key), value);
    }
  }

  function inStep(home: BuilderHome): void {
    const { builder, step } = home;
    const { method, args } = step;
    const as = (role: Role, mapped = builder.main.mapped): Place => ({ home, role, scope: mapped && scopeOf(mapped) });
    const unscoped = (role: Role): Place => ({ home, role });
    if (builders.joinMethod.test(method)) {
      const joined = builder.aliases.find((alias) => alias.step === step)?.mapped;
      inPaths(as("join"), args[0]);
      inObject(joined ? as("where", joined) : unscoped("where"), args[2]);
      if (method.endsWith("AndSelect") && method !== "joinAndSelect")
        inPaths(joined ? as("field", joined) : unscoped("field"), args[3]);
    } else if (builders.conditionMethod.test(method)) inObject(as("where"), args[0]);
    else if (builders.havingMethod.test(method)) inObject(unscoped("where"), args[0]);
    else if (builders.orderMethod.test(method)) inObject(as("orderBy"), args[0]);
    else if (builders.fieldsMethod.test(method)) inPaths(as("field"), args[0]);
    else if (method === "update") inObject(as("values"), args[0]);
    for (const node of sqlIn(context, step)) {
      const built = builtText(context, node);
      names.texts.push({ home, role: "sql", built });
      for (const { words, nested, foreign } of readSql(built.text).names)
        if (words.length === 2 && !nested && !foreign) inWords(unscoped("sql"), words, built, node);
    }
  }

  for (const find of findsIn(context)) if (find.mapped) inFind(find, scopeOf(find.mapped));
  for (const builder of builders.buildersIn(context)) for (const step of builder.steps) inStep({ builder, step });
  return names;
}

function wordsOf(path: string): Word[] {
  let end = -1;
  return path.split(".").map((text) => ({ text, start: end + 1, end: (end += text.length + 1), quoted: false }));
}

function keyText({ key, keyAt }: Entry): BuiltText {
  const first = keyAt.start + Number(keyAt.end - keyAt.start > key.length);
  return {
    text: key,
    holes: new Map(),
    spanOf: (start, end) => ({ file: keyAt.file, start: first + start, end: first + end }),
    indexAt: (offset) => (first <= offset && offset <= first + key.length ? offset - first : undefined),
  };
}
