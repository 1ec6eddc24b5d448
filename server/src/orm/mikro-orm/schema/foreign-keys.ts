/** The foreign keys of relations, and the rules that they have unasked. */
import type { Entity, RelationProperty } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import type { Deferrable, ForeignKey, Origin, ReferentialAction } from "../../../model/schema";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe, type Unknown } from "../../../model/unknown";
import { flagOption, option, primitiveOf, textOf, textOption } from "../../../model/values";
import { cascadesOf, keywordOf } from "../read/options";
import { isNullable, primaryProperties } from "./columns";
import { setting, type SchemaContext } from "./context";
import type { Join } from "./joins";
import { constraintName, tableNameOf, type TableName } from "./names";

export interface Rules {
  onDelete: Maybe<string | undefined>;
  onUpdate: Maybe<string | undefined>;
}

export const pivotRules: Rules = { onDelete: "cascade", onUpdate: "cascade" };

/** What the rules of a to-one relation depend on. */
interface RelationTraits {
  nullable: Maybe<boolean>;
  toCompositeKey: boolean;
  /** For a part of the primary key, whether each of the key's parts is a relation. */
  keyParts?: boolean[];
  cascades?: Maybe<string[]>;
}

/** What a to-one relation's key does where `deleteRule` and `updateRule` are left out. */
export function usualRules(context: Pick<SchemaContext, "isV7" | "options">, traits: RelationTraits): Rules {
  const { nullable, toCompositeKey, keyParts, cascades = ["persist"] } = traits;
  const whenNullable = mapKnown(nullable, (known) => (known ? "set null" : undefined));
  if (context.isV7) {
    const configured = (name: string): Rules["onDelete"] => textOf(setting(context, "schemaGenerator", name));
    const isKeyedByRelations = keyParts?.every(Boolean);
    return {
      onDelete: isKeyedByRelations ? "cascade" : (whenNullable ?? configured("defaultDeleteRule")),
      onUpdate: isKeyedByRelations || toCompositeKey ? "cascade" : configured("defaultUpdateRule"),
    };
  }
  const whenCascading = (what: string): Rules["onDelete"] =>
    mapKnown(cascades, (all) => (all.includes(what) || all.includes("all") ? "cascade" : undefined));
  return {
    onDelete: keyParts?.length === 1 ? "cascade" : (whenCascading("remove") ?? whenNullable),
    onUpdate: whenCascading("persist"),
  };
}

export function impliedRules(
  context: SchemaContext,
  entity: Entity,
  relation: RelationProperty,
  target: Entity,
): Rules {
  const keys = primaryProperties(entity);
  return usualRules(context, {
    nullable: isNullable(context, relation),
    toCompositeKey: primaryProperties(target).length > 1,
    keyParts: keys.includes(relation) ? keys.map(({ kind }) => kind === "relation") : undefined,
    cascades: cascadesOf(relation.options),
  });
}

/** None where the relation or the unit asks for no constraint. */
export function foreignKeyOf(
  context: SchemaContext,
  table: TableName,
  { options }: RelationProperty,
  { target, columns, referenced }: Join,
  implied: Rules,
  origin: Origin,
): ForeignKey<Unknown>[] {
  const wanted = flagOption(options, "createForeignKeyConstraint", true);
  if (!wanted || primitiveOf(setting(context, "schemaGenerator", "createForeignKeyConstraints")) === false) return [];
  if (target.kind === "view" || referenced.length === 0) return [];
  const names = isUnknown(wanted) ? wanted : allKnown(columns.map(({ name }) => name));
  const usual = context.info.dialect === "mariadb" ? "RESTRICT" : "NO ACTION";
  const action = (key: string, otherwise: Rules["onDelete"]): Maybe<ReferentialAction> =>
    mapKnown(textOption(options, key) ?? otherwise, (rule) =>
      rule?.includes("(")
        ? unknown("the rule is for only some of the columns", options.at)
        : ((rule?.toUpperCase() ?? usual) as ReferentialAction),
    );
  const isLink = origin.role === "link-column";
  return [
    {
      name:
        (isLink ? undefined : textOption(options, "foreignKeyName")) ??
        constraintName(context, table.name, names, "foreign"),
      columns: names,
      target: keyTarget(context, target, allKnown(referenced)),
      onDelete: action("deleteRule", implied.onDelete),
      onUpdate: action("updateRule", implied.onUpdate),
      deferrable: isLink ? undefined : deferrableOf(option(options, "deferMode")),
      origin,
    },
  ];
}

export function keyTarget(
  context: SchemaContext,
  entity: Entity,
  columns: Maybe<string[]>,
): ForeignKey<Unknown>["target"] {
  const { name, schema } = tableNameOf(context, entity);
  if (isUnknown(name)) return name;
  return isUnknown(schema) ? schema : mapKnown(columns, (known) => ({ name, schema, columns: known }));
}

export function deferrableOf(mode: Value | undefined): Maybe<Deferrable | undefined> {
  return mapKnown(keywordOf(mode), (known) => (known ? (`INITIALLY ${known.toUpperCase()}` as Deferrable) : undefined));
}
