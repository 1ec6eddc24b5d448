import { letters } from "../../../diff/names";
import { keyText, sourceOf, wrap } from "../../../flow/rewrite";
import type { SourceChange } from "../../../model/change";
import type { Fix } from "../../../model/finding";
import { keysIn, type Key } from "../../../orm/typeorm/usage/finds/keys";
import { pathOf, propertiesIn, scopeWithin, soleKeyOf } from "../../../orm/lookup";
import { lookUp } from "../../../orm/typeorm/usage/finds/lookup";
import { entriesOf } from "../../../orm/typeorm/usage/finds/written";
import type { UsageContext } from "../../../orm/usage";
import { nearest } from "../../nearest";
import { didYouMean, offer, type RuleFinding, type UsageRule } from "../../rule";
import { related, using } from "../dog-examples";
import { renameKey } from "../../shared/rename-key";

const example = (relation: string): string =>
  using(related, "list(dogs: Repository<Dog>)", `return dogs.find({ relations: ["${relation}"] });`);

export const findUnknownProperty: UsageRule = {
  id: "find-unknown-property",
  summary: "Find options, conditions or an update name a property that the entity does not map.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM throws on a key or path that is no column, relation or embedded in `where`, `select`, `order`, " +
      "`relations`, the conditions and values of a write or a builder, and the column given to `increment` or `sum`. It also " +
      "throws on a column in `relations`. The compiler misses paths in strings, objects in variables or behind a " +
      "cast, and members of the class that have no decorator.\n\n" +
      "Below a relation that is not loaded, `select` is ignored, and an unknown name there is a warning.\n\n" +
      "The fixes change it to a similar name, or write `ownerId` as `owner: { id }`.",
    wrong: example("onwer"),
    right: example("owner"),
    given: { ormVersion: "0.3.31" },
  },
  check: (context) => keysIn(context).flatMap((key) => check(context, key)),
};

function check(context: UsageContext, key: Key): RuleFinding[] {
  const { role, found, name, scope, at } = key;
  const isColumn = role === "relations" && found.kind === "column";
  if (found.kind !== "missing" && !isColumn) return [];
  if (role === "criteria" && relationsAround(key).length > 0) return [];
  if (name.includes(".")) return checkDotted(context, key);
  const { entity } = scope.mapped;
  const path = scope.prefix + name;
  const isMember = entity.members.some((member) => member.name === path);
  const problem = isColumn
    ? `\`${entity.name}.${path}\` is a column, not a relation.`
    : isMember
      ? `\`${entity.name}.${path}\` is neither a column nor a relation.`
      : `\`${entity.name}\` has no property \`${path}\`.`;
  const throws = role !== "select" || relationsAround(key).every((outer) => isLoadedWith(context, outer));
  const names = similarNames(key);
  const nesting = keyNesting(context, key);
  return [
    {
      severity: throws ? "error" : "warning",
      message: `${problem} ${throws ? "The query throws." : "It selects nothing."}${didYouMean(nesting?.path ?? names[0])}`,
      at,
      fixes: [
        ...(nesting?.fixes ?? []),
        ...names.flatMap((other) => offer(`Change to ${other}`, renameKey(context, key, other))),
      ],
    },
  ];
}

function relationsAround({ outer }: Key): Key[] {
  return outer ? [...relationsAround(outer), ...(outer.found.kind === "relation" ? [outer] : [])] : [];
}

/** Whether TypeORM reads what `select` has below a relation. */
function isLoadedWith(context: UsageContext, selected: Key): boolean {
  const isIt = (key: Key): boolean =>
    key.find === selected.find && key.role === "relations" && pathOf(key) === pathOf(selected);
  return selected.entry !== undefined && keysIn(context).some(isIt);
}

/** A key with dots reaches a relation's own key column, and nothing else of its target. */
function checkDotted(context: UsageContext, key: Key): RuleFinding[] {
  const { name, scope, role, at, entry } = key;
  const [first = "", ...rest] = name.split(".");
  const found = lookUp(scope, first);
  if (!entry || found.kind !== "relation" || !/^(where|order)$/.test(role) || rest.length > 1) return [];
  const inner = scopeWithin(context, scope, found);
  const column = inner && lookUp(inner, rest[0]!);
  if (column?.kind !== "column" || column.property.primary) return [];
  const columns = found.property.join?.columns ?? [];
  if (!Array.isArray(columns) || columns.some(({ referenced }) => referenced)) return [];
  return [
    {
      severity: "error",
      message: `A key cannot lead through \`${scope.mapped.entity.name}.${first}\` with a dot. The query throws.`,
      at,
      fixes: offer(`Change to ${first}: { ${rest[0]} }`, nest(context, key, first, rest[0]!)),
    },
  ];
}

function similarNames({ role, name, scope, entry }: Key): string[] {
  const takesRelation = role === "relations" || !entry || entriesOf(entry.value).length > 0;
  const names = propertiesIn(scope)
    .filter(({ kind }) => (kind === "relation" ? takesRelation : role !== "relations"))
    .map(({ path }) => path.slice(scope.prefix.length).split(".")[0]!);
  return nearest(name, [...new Set(names)], (each) => each).filter((each) => each !== name);
}

/** For the name of a relation's key column, which is no property unless it is declared. */
function keyNesting(context: UsageContext, key: Key): { path: string; fixes: Fix[] } | undefined {
  const { scope, name, role, entry } = key;
  if (!entry || role === "select" || role === "relations") return undefined;
  for (const property of propertiesIn(scope)) {
    if (property.kind !== "relation" || !letters(name).startsWith(letters(property.name))) continue;
    const target = scopeWithin(context, scope, { kind: "relation", property });
    const id = target && soleKeyOf(target.mapped.entity)?.name;
    if (!id || letters(name) !== letters(property.name + id) || property.path !== scope.prefix + property.name)
      continue;
    const fixes = offer(`Change to ${property.name}: { ${id} }`, nest(context, key, property.name, id));
    return { path: `${property.name}.${id}`, fixes };
  }
  return undefined;
}

function nest({ code }: UsageContext, { entry, at }: Key, outer: string, inner: string): SourceChange[] {
  const { shorthand, value } = entry!;
  const opening = ["{ ", keyText(inner), ": "];
  if (shorthand) return [{ kind: "write", at, code: [keyText(outer), ": ", ...opening, sourceOf(code, value), " }"] }];
  return [{ kind: "write", at, code: [keyText(outer)] }, ...wrap(code, value, opening, [" }"])];
}
