import type { EntityDraft, JoinDraft, KeyRelationDraft, LinkRelationDraft, RelationDraft } from "../../../model/draft";
import type { ReferentialAction } from "../../../model/schema";
import { camelCase } from "../naming/strings";
import { arrow, decorator, object, verbatim, type Code, type Decorator, type Value } from "./code";
import type { Member, PrintContext } from "./context";

const decoratorNames = {
  "one-to-one": "OneToOne",
  "many-to-one": "ManyToOne",
  "one-to-many": "OneToMany",
  "many-to-many": "ManyToMany",
};

/** What cannot name a parameter in a module. */
const keywords = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

export function relationMember(relation: RelationDraft, entity: EntityDraft, context: PrintContext): Member {
  if (relation.kind === "key") return keyMember(relation, entity, context);
  if (relation.kind === "link") return linkMember(relation, entity, context);
  const type = relation.cardinality === "one-to-one" ? toOneType(relation, entity, true) : `${relation.target}[]`;
  return { name: relation.property, type, decorators: [relationDecorator(relation)] };
}

function keyMember(relation: KeyRelationDraft, entity: EntityDraft, context: PrintContext): Member {
  const breaksCycle = context.cycleBreakers.has(relation);
  const nullable = relation.nullable || breaksCycle;
  const options = object({ nullable: nullable && undefined, ...keyRules(relation.join, "NO ACTION") });
  const decorators = [relationDecorator(relation, options)];

  const defaultName = (referenced: string): string => camelCase(`${relation.property}_${referenced}`);
  const columns = joinColumns(relation.join, context.entity(relation.target), defaultName);
  if (columns.length > 0 || relation.cardinality === "one-to-one") {
    decorators.push(decorator("JoinColumn", columns.length > 1 ? columns : columns[0]));
  }
  return {
    name: relation.property,
    type: toOneType(relation, entity, nullable),
    comment: breaksCycle ? ["Required by its column. TypeORM refuses a cycle of required relations."] : undefined,
    decorators,
  };
}

function linkMember(relation: LinkRelationDraft, entity: EntityDraft, context: PrintContext): Member {
  // The default rules of the inverse side differ between TypeORM versions.
  const rules = object(keyRules(relation.near, relation.owner ? "CASCADE" : undefined));
  const member = { name: relation.property, type: `${relation.target}[]` };
  const decorators = [relationDecorator(relation, rules)];
  if (!relation.owner) return { ...member, decorators };

  const near = joinColumns(relation.near, entity);
  const far = joinColumns(relation.far, context.entity(relation.target));
  const managed = hasTypeormIndexes(relation);
  const options = object({
    name: relation.table,
    ...(near.length === 1 && far.length === 1
      ? { joinColumn: near[0], inverseJoinColumn: far[0] }
      : { joinColumns: near, inverseJoinColumns: far }),
    synchronize: managed && undefined,
  });
  return {
    ...member,
    comment: managed ? undefined : ["Not synchronized: TypeORM would give the link table indexes of its own."],
    decorators: [...decorators, decorator("JoinTable", options)],
  };
}

/** TypeORM insists on an index of its own naming for each side of a link table, and drops any other. */
export function hasTypeormIndexes({ indexNames }: LinkRelationDraft): boolean {
  return indexNames.length === 2 && indexNames.every((name) => /^IDX_[0-9a-f]{26}$/.test(name));
}

function relationDecorator({ cardinality, target, inverse }: RelationDraft, options?: Code): Decorator {
  const lowered = target.replace(/^./u, (letter) => letter.toLowerCase());
  const parameter = keywords.has(lowered) ? "other" : lowered;
  const inverseSide = arrow(parameter, verbatim(`${parameter}.${inverse}`));
  return decorator(decoratorNames[cardinality], arrow("", verbatim(target)), inverseSide, options);
}

/** The two ends import each other, and `Relation<>` keeps the emitted metadata from reading a class too early. */
function toOneType({ target }: RelationDraft, entity: EntityDraft, nullable: boolean): string {
  const type = target === entity.className ? target : `Relation<${target}>`;
  return nullable ? `${type} | null` : type;
}

function keyRules(join: JoinDraft, implied: ReferentialAction | undefined): Record<string, Value | undefined> {
  const rule = (action: ReferentialAction): Value | undefined => {
    if (action === implied) return undefined;
    // TypeORM's types spell this rule "DEFAULT", but it copies the text into SQL as it is.
    return action === "SET DEFAULT" ? verbatim('"SET DEFAULT" as never') : action;
  };
  return { onDelete: rule(join.onDelete), onUpdate: rule(join.onUpdate), deferrable: join.deferrable };
}

/** Empty when TypeORM's defaults say it all. */
function joinColumns(join: JoinDraft, target: EntityDraft, defaultName?: (referenced: string) => string): Code[] {
  const [key, ...moreKeys] = target.primaryKey?.properties ?? [];
  const single = join.columns.length === 1;
  return join.columns.flatMap(
    ({ name, referenced }) =>
      object({
        name: single && name === defaultName?.(referenced) ? undefined : name,
        referencedColumnName: single && referenced === key && moreKeys.length === 0 ? undefined : referenced,
        foreignKeyConstraintName: join.name,
      }) ?? [],
  );
}
