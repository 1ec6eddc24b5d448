/** Version 7's relations to one of several entities, which keep the kind of the target beside its key. */
import type { Entity, RelationProperty } from "../../../model/entity";
import { allKnown, isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { textOf } from "../../../model/values";
import { alternativesOf } from "../read/relations";
import { sqlTypeOf } from "./columns";
import type { SchemaContext } from "./context";
import { keyColumnsOf, type Join, type KeyColumn } from "./joins";
import { prefixOf } from "./names";

export function targetsOf(context: SchemaContext, relation: RelationProperty): Maybe<Entity[]> {
  return allKnown((alternativesOf(relation) ?? [relation.target]).map(context.resolve));
}

/** The column for the kind, then those for the key that the entities share. */
export function polymorphicColumns(
  context: SchemaContext,
  relation: RelationProperty,
  entities: Entity[],
  written: Maybe<string>[] = [],
): Maybe<KeyColumn[]> {
  const { naming, platform } = context;
  const { entries } = relation.options;
  const stem = textOf(entries.get("discriminator")) ?? relation.name;
  const targetKey = textOf(entries.get("targetKey"));
  const prefix = prefixOf(context, relation.embeddedIn);
  if (isUnknown(targetKey)) return targetKey;
  if (isUnknown(prefix)) return prefix;
  const prefixed = (name: Maybe<string>): Maybe<string> => mapKnown(name, (known) => prefix + known);
  const columnsFor = (entity: Entity): Maybe<KeyColumn[]> =>
    mapKnown(allKnown([keyColumnsOf(context, entity), keyColumnsOf(context, entity, targetKey)]), ([keys, typed]) => {
      const hasKind = relation.join && written.length > 1;
      const names = hasKind ? written.slice(1) : written;
      const kind = hasKind ? written[0] : textOf(entries.get("discriminatorColumn"));
      const length = relation.join ? typed![0]!.type.length : undefined;
      const sql = platform.declarations.string({ length: isUnknown(length) ? undefined : length });
      return [
        {
          name: prefixed(kind ?? naming("discriminatorColumnName", stem)),
          type: sqlTypeOf(context, sql, relation),
          property: "",
        },
        ...keys!.map(({ name }, index) => ({
          ...(typed![index] ?? typed![0]!),
          name: prefixed(names[index] ?? naming("joinKeyColumnName", stem, name, keys!.length > 1)),
        })),
      ];
    });
  return mapKnown(allKnown(entities.map(columnsFor)), ([first, ...others]) => {
    const shape = (columns?: KeyColumn[]): string => JSON.stringify(columns?.map(({ name, type }) => [name, type]));
    return first && others.every((other) => shape(other) === shape(first))
      ? first
      : unknown("the targets' keys differ, and the one that is discovered first counts", relation.decorator.nameAt);
  });
}

/** It has no foreign key, so its `target` is only the first of them. */
export function polymorphicJoinOf(context: SchemaContext, relation: RelationProperty): Maybe<Join> {
  const written = relation.join?.columns ?? [];
  if (isUnknown(written)) return written;
  const names = written.map(({ name }) => name!.value);
  return mapKnown(targetsOf(context, relation), (targets) =>
    mapKnown(polymorphicColumns(context, relation, targets, names), (columns) => ({
      target: targets[0]!,
      columns,
      referenced: [],
    })),
  );
}
