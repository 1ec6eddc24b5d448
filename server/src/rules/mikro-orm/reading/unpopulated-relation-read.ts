import { isToMany } from "../../../model/entity";
import type { Severity } from "../../../model/finding";
import { unpopulatedReadsIn, type UnpopulatedRead } from "../../../orm/mikro-orm/usage/results";
import { offer, type UsageRule } from "../../rule";
import { using } from "./examples";

const example = (options: string): string =>
  using("id: number", `const owner = await em.findOneOrFail(Owner, id${options});`, "return owner.dogs.length;");

export const unpopulatedRelationRead: UsageRule = {
  id: "unpopulated-relation-read",
  orm: "mikro-orm",
  summary: "A collection or a reference is read, but the query did not populate it.",
  page: {
    explanation: `A query loads only the relations that are eager, in \`populate\` or \`fields\`, or selected by a join. Reading the items of
any other collection throws, and so do \`getEntity()\` and \`getProperty()\` of a \`Ref\`. Any other reference has only its
key, and the rest is \`undefined\`.

The identity map may hold the relation from an earlier query. So this is an error only on a fresh \`fork()\`, and a hint
where the function has waited for other code first. Nothing is reported where the function may have loaded it: by
\`populate\`, \`init\`, \`load\` or another query, in code that was given the result, or in a hook.

The fix has the query populate it.`,
    wrong: example(""),
    right: example(', { populate: ["dogs"] }'),
  },
  check: (context) =>
    unpopulatedReadsIn(context).map((read) => {
      const { relation, holders, at, path, load, manager } = read;
      const name = `\`${holders.at(-2)!.entity.name}.${relation.path}\``;
      const unless = manager === "fresh" ? "" : ", unless the entity manager has loaded it before";
      const { callee } = load.call;
      return {
        severity: severityOf(read),
        message: `The query does not populate ${name}, so ${outcomeOf(read)}${unless}.`,
        at,
        subject: path,
        related: [{ at: callee.kind === "member" ? callee.nameAt : callee.at, message: "The query." }],
        fixes: offer(`Populate ${path} in the query`, load.populate(path)),
      };
    }),
};

function outcomeOf({ throws, relation, member }: UnpopulatedRead): string {
  if (throws) return "this throws";
  return isToMany(relation) ? "it has no items here" : `its \`${member}\` is \`undefined\``;
}

function severityOf({ manager, throws }: UnpopulatedRead): Severity {
  if (manager === "busy") return "hint";
  return manager === "fresh" && throws ? "error" : "warning";
}
