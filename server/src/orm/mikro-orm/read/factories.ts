/** Entities that a function makes, as libraries do for applications to give them a scope or a base. */
import type { Graph } from "../../../incremental/graph";
import type { DeclarationRef } from "../../../model/facts";
import { isTestFile } from "../../../model/paths";
import type { Source } from "../../../source/source";
import { packageWord } from "../packages";

/** A test of a file's text, for a constant that may hold a made class. */
export const madeConstant = /^(?:export\s+)?const\s+\p{Lu}[\w$]*\s*(?::[^=\n]+)?=\s*[\w$]+\s*[(<]/mu;

/** Gives a file's made entities: each constant that holds one, and each class that no constant is made from. */
export function createFactories(
  graph: Graph,
  source: Source,
  isEntity: (ref: DeclarationRef) => boolean,
): (file: string) => DeclarationRef[] {
  const functionOf = ({ name }: DeclarationRef): string => name.split(".")[0]!;
  const innerEntities = graph.derived((file: string) =>
    source.contains(file, packageWord) &&
    source.contains(file, "Entity(") &&
    !isTestFile(file.split("/").slice(-2).join("/"))
      ? source.innerClassesIn(file).filter(isEntity)
      : [],
  );
  const factoryNames = graph.derived<void, string[]>(() => [
    ...new Set(source.filesContaining(packageWord).flatMap(innerEntities).map(functionOf)),
  ]);
  const constantsIn = graph.derived((file: string) =>
    factoryNames().some((name) => source.contains(file, name)) ? source.constantsIn(file).filter(isEntity) : [],
  );
  const isMadeSomewhere = (inner: DeclarationRef): boolean =>
    source
      .filesContaining(functionOf(inner))
      .flatMap(constantsIn)
      .some((constant) => source.classFact(constant)!.name === source.classFact(inner)!.name);

  return (file) => [...constantsIn(file), ...innerEntities(file).filter((inner) => !isMadeSomewhere(inner))];
}
