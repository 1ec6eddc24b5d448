/** Finds entities in each of their forms: decorated classes, classes that a function makes, and schemas. */
import type { Graph } from "../../../incremental/graph";
import { relationsOf, type Entity } from "../../../model/entity";
import { refKey, sameRef, type ClassFact, type DeclarationRef } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import type { Source } from "../../../source/source";
import { lineageOf } from "../../lineage";
import { packageWord } from "../packages";
import { readEntity } from "./entity";
import { createFactories } from "./factories";
import { pivotEntityIn } from "./relations";
import { asSchema, schemaAsClass, schemaWords } from "./schemas";

export interface Entities {
  /** For a class that a schema describes, that schema's entity. */
  entity(ref: DeclarationRef): Entity | undefined;
  entitiesIn(file: string): DeclarationRef[];
  /** The targets of its relations, its pivot entities and its bases. */
  reachedFrom(ref: DeclarationRef): DeclarationRef[];
  /** Its `classFact` also answers for a schema, and for the class that one describes. */
  source: Source;
  /** The class as it is written, even where a schema describes it. */
  plainClass: Source["classFact"];
}

export function createEntities(graph: Graph, plain: Source): Entities {
  const schemasIn = graph.derived((file: string) =>
    plain.constantsIn(file).flatMap((ref) => {
      const schema = asSchema(plain.valueOf(ref));
      return schema && sameRef(schema.ref, ref) ? [{ ref, target: schema.target }] : [];
    }),
  );
  const schemasByTarget = graph.derived<void, Map<string, DeclarationRef>>(() => {
    const schemas = [...new Set(schemaWords.flatMap(plain.filesContaining))].flatMap(schemasIn);
    return new Map(schemas.flatMap(({ target, ref }) => (target ? [[refKey(target), ref]] : [])));
  });
  const schemaFor = graph.derived((key: string) => schemasByTarget().get(key));

  const schemaFact = graph.derived(
    (ref: DeclarationRef): ClassFact | undefined => {
      const schema = asSchema(plain.valueOf(ref));
      const target = schema?.target && plain.classFact(schema.target);
      return schema && schemaAsClass(plain, schema, target ? lineageOf(plain, target, packageWord).classes : []);
    },
    { key: refKey },
  );
  const source: Source = {
    ...plain,
    classFact(ref) {
      const schema = schemaFor(refKey(ref));
      return schema ? schemaFact(schema) : (plain.classFact(ref) ?? schemaFact(ref));
    },
  };
  const declared = graph.derived((ref: DeclarationRef) => readEntity(source, ref), { key: refKey });

  function entity(ref: DeclarationRef): Entity | undefined {
    const own = declared(schemaFor(refKey(ref)) ?? ref);
    if (own) return own;
    // `class Dog extends DogSchema.class` only adds methods to the schema's entity.
    const base = plain.classFact(ref)?.base;
    return base?.kind === "class" && !plain.classFact(base.ref) ? declared(base.ref) : undefined;
  }
  const madeIn = createFactories(graph, plain, (ref) => declared(ref) !== undefined);

  return {
    source,
    plainClass: plain.classFact,
    entity,
    entitiesIn(file) {
      const classes = plain.classesIn(file).filter((ref) => !schemaFor(refKey(ref)));
      const schemas = schemaWords.some((word) => plain.contains(file, word)) ? schemasIn(file) : [];
      return [...[...classes, ...schemas.map(({ ref }) => ref)].filter(declared), ...madeIn(file)];
    },
    reachedFrom: graph.derived(
      (ref: DeclarationRef) => {
        const start = entity(ref);
        const named = (start ? relationsOf(start) : []).flatMap((relation) =>
          [relation.target, pivotEntityIn(relation)].map((written) => ifKnown(written?.value)),
        );
        const refs = [...named.filter((each) => typeof each === "object"), ...(start?.ancestors ?? [])];
        return refs.flatMap((each) => entity(each)?.ref ?? []);
      },
      { key: refKey },
    ),
  };
}
