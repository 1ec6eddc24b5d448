import { wrap } from "../../../flow/rewrite";
import { around } from "../../../flow/tree";
import type { SourceChange } from "../../../model/change";
import type { Code, CodeNode } from "../../../model/code";
import { dotted } from "../../../orm/typeorm/usage/results/load";
import { resultsIn } from "../../../orm/typeorm/usage/results";
import { ownerAndDog } from "../../mapping/relations/examples";
import { label, offer, type UsageRule } from "../../rule";
import { using } from "../dog-examples";

const example = (owner: string): string =>
  using(
    ownerAndDog([], ["@ManyToOne(() => Owner)\nowner!: Promise<Owner | null>;"]),
    "isStray(dogs: Repository<Dog>, id: number)",
    "const dog = await dogs.findOneByOrFail({ id });",
    `return !${owner};`,
  );

export const lazyRelationNotAwaited: UsageRule = {
  id: "lazy-relation-not-awaited",
  summary: "A lazy relation of a result is used without `await`.",
  orm: "typeorm",
  page: {
    explanation:
      "Reading a lazy relation gives a promise, even where the query loaded it. The promise is always truthy, has " +
      "none of the entity's members and cannot be looped over. Results are followed as for `relation-not-loaded`." +
      "\n\nThe fix awaits it, where the function is `async`.",
    wrong: example("dog.owner"),
    right: example("(await dog.owner)"),
  },
  check: (context) =>
    resultsIn(context).flatMap(({ unawaited, changes }) =>
      unawaited
        // One that was assigned is asked for whether it has been.
        .filter(
          ({ through, property }) =>
            !changes.some(({ path, below }) => !below && path === dotted([...through, property])),
        )
        .map(({ property, node, at }) => ({
          severity: "warning",
          message: `${label(property)} is lazy, so this is a promise, which is used as if it were what it gives.`,
          at,
          fixes: offer("Await it", awaiting(context.code, node)),
        })),
    ),
};

function awaiting(code: Code, node: CodeNode): SourceChange[] | undefined {
  if (node.kind !== "member" || around(node, "function")?.async === false) return undefined;
  const isOperand = /^(member|index|unary)$/.test(node.parent!.kind);
  return isOperand ? wrap(code, node, ["(await "], [")"]) : wrap(code, node, ["await "], []).slice(0, 1);
}
