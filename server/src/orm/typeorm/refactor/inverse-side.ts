import type { SourceChange } from "../../../model/change";
import type { UnitInfo } from "../../../model/unit";
import type { Changes, NewInverse } from "../../spelling";
import { object } from "../../options";
import { addInverse, setInverse } from "../spelling/relations";
import { isAtLeast } from "../../versions";

/** Gives the owning side of a relation its other side, and leaves the schema as it is. */
export function addInverseSide(inverse: NewInverse, unit: UnitInfo): Changes {
  const named = setInverse(inverse.of, inverse.target, inverse.name);
  const added = addInverse(inverse);
  if (!named || !added) return undefined;
  // Before 1.1.1, the mere presence of an inverse side stops the link table's second key from cascading.
  const losesCascade = inverse.of.cardinality === "many-to-many" && !isAtLeast(unit, 1, 1, 1);
  return [...named, ...(losesCascade ? added.map(cascading) : added)];
}

function cascading(change: SourceChange): SourceChange {
  if (change.kind !== "add-member") return change;
  const options = object({ onDelete: "CASCADE", onUpdate: "CASCADE" });
  const decorators = change.member.decorators.map((each) => ({ ...each, args: [...each.args, options] }));
  return { ...change, member: { ...change.member, decorators } };
}
