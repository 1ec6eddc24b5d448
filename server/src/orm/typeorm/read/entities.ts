/** Finds entities in both of their forms: decorated classes and `EntitySchema` constants. */
import type { Graph } from "../../../incremental/graph";
import { columnsOf, type Entity } from "../../../model/entity";
import { refKey, sameRef, type ClassFact, type DeclarationRef } from "../../../model/facts";
import type { Source } from "../../../source/source";
import { packageName } from "./decorators";
import { readEntity } from "./entity";
import { asEntitySchema, schemaAsClass, type EntitySchema } from "./entity-schema";
import { lineageOf } from "../../lineage";

export interface Entities {
  /** For a class that a schema describes, that schema's entity. */
  entity(ref: DeclarationRef): Entity | undefined;
  entitiesIn(file: string): DeclarationRef[];
}

export const schemaWord = "EntitySchema";

export function createEntities(graph: Graph, plain: Source): Entities {
  const schemasIn = graph.derived((file: string) =>
    plain.constantsIn(file).flatMap((ref) => {
      const schema = asEntitySchema(plain.valueOf(ref));
      return schema && sameRef(schema.ref, ref) ? [schema] : [];
    }),
  );
  const schemasByTarget = graph.derived<void, Map<string, DeclarationRef>>(() => {
    const schemas = plain.filesContaining(schemaWord).flatMap(schemasIn);
    return new Map(schemas.flatMap(({ target, ref }) => (target ? [[refKey(target), ref]] : [])));
  });
  const schemaFor = graph.derived((key: string) => schemasByTarget().get(key));

  /** A schema inherits from the schema of its target's base class. */
  function baseOf({ target }: EntitySchema): ClassFact["base"] {
    const fact = target && plain.classFact(target);
    const bases = fact ? lineageOf(plain, fact, packageName).classes.slice(1) : [];
    const ref = bases.map((base) => schemaFor(refKey(base.ref))).find((found) => found !== undefined);
    return ref && { kind: "class", ref };
  }
  const schemaFact = graph.derived(
    (ref: DeclarationRef) => {
      const schema = asEntitySchema(plain.valueOf(ref));
      return schema && schemaAsClass(schema, baseOf(schema));
    },
    { key: refKey },
  );
  const source: Source = { ...plain, classFact: (ref) => plain.classFact(ref) ?? schemaFact(ref) };
  const declared = graph.derived((ref: DeclarationRef) => readEntity(source, ref), { key: refKey });

  /** A schema without a key is there to be embedded, unless a data source lists it. */
  function standsAlone({ ref }: EntitySchema): boolean {
    const entity = declared(ref)!;
    return entity.kind !== "table" || entity.gaps.length > 0 || columnsOf(entity).some(({ primary }) => primary);
  }

  return {
    entity(ref) {
      const own = declared(ref);
      const schema = own ? undefined : schemaFor(refKey(ref));
      return schema ? declared(schema) : own;
    },
    entitiesIn(file) {
      const schemas = plain.contains(file, schemaWord) ? schemasIn(file).filter(standsAlone) : [];
      return [...plain.classesIn(file).filter(declared), ...schemas.map(({ ref }) => ref)];
    },
  };
}
