/** Which entity files import each other, as far as their mappings show it. */
import { relationsOf, type Entity } from "../../model/entity";
import { groupBy } from "../../model/groups";
import { isUnknown } from "../../model/unknown";
import type { RuleContext } from "../rule";

type Import = [from: string, to: string];

/** Only a class that is used as a value keeps its import in the output. */
function importsOf(entity: Entity): Import[] {
  const targets = relationsOf(entity).flatMap(({ target: { value, at } }): Import[] =>
    typeof value === "string" || isUnknown(value) ? [] : [[at.file, value.file]],
  );
  const bases = entity.ancestors.slice(0, 1).map(({ file }): Import => [entity.ref.file, file]);
  return [...targets, ...bases].filter(([from, to]) => from !== to);
}

/** Names each file's strongly connected component after one of its files, by Kosaraju's two passes. */
function components({ survey }: RuleContext): Map<string, string> {
  const imports = survey(importsOf);
  const forward = groupBy(imports, ([from]) => from);
  const backward = groupBy(imports, ([, to]) => to);
  const finished: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string): void => {
    if (seen.has(file)) return;
    seen.add(file);
    forward.get(file)?.forEach(([, to]) => visit(to));
    finished.push(file);
  };
  for (const file of forward.keys()) visit(file);

  const leaders = new Map<string, string>();
  for (const leader of finished.reverse()) {
    const pending = [leader];
    for (const file of pending) {
      if (leaders.has(file)) continue;
      leaders.set(file, leader);
      pending.push(...(backward.get(file) ?? []).map(([from]) => from));
    }
  }
  return leaders;
}

export function importEachOther(a: string, b: string, { sharedEntry }: RuleContext): boolean {
  const component = sharedEntry(components, a);
  return component !== undefined && component === sharedEntry(components, b);
}
