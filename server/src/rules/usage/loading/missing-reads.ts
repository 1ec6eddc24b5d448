import type { Property } from "../../../model/entity";
import { missingReadsIn } from "../../../orm/typeorm/usage/results";
import { dotted } from "../../../orm/typeorm/usage/results/load";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding } from "../../rule";

/** `verb` is what a fix does to the property. */
export function missingReads(context: UsageContext, kind: Property["kind"], verb: string): RuleFinding[] {
  return missingReadsIn(context)
    .filter(({ property }) => property.kind === kind)
    .map(({ property, through, mapped, at, load, lack }) => ({
      severity: "warning",
      message: `\`${mapped.entity.name}.${property.path}\` is \`undefined\` here: ${lack.reason}.`,
      at,
      subject: property.path,
      related: [
        { at: load.call.callee.kind === "member" ? load.call.callee.nameAt : load.call.at, message: "The query." },
      ],
      fixes: offer(`${verb} ${dotted([...through, property])} in the query`, lack.changes()),
    }));
}
