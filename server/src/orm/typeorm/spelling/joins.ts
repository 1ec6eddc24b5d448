/** Rewriting `@JoinColumn` and `@JoinTable`. */
import type { Expression } from "../../../model/change";
import type { JoinColumn, RelationProperty, Written } from "../../../model/entity";
import type { DecoratorFact, Value } from "../../../model/facts";
import { spanKey } from "../../../model/span";
import { ifKnown, isUnknown } from "../../../model/unknown";
import type { Changes } from "../../spelling";
import { given, isEditable, isInside, list as listOf, object } from "../../options";
import { alterOptions } from "../adopt/options";
import { setArgument } from "./decorators";

/** The argument of `@JoinColumn`, or one of the two options of `@JoinTable`. */
export type JoinList = "join" | "joinColumn" | "inverseJoinColumn";

function partsOf(value: Value): Value[] {
  return value.kind === "array" ? value.items : value.kind === "object" ? [...value.entries.values()] : [];
}

/** Every value that is written out in the decorator, leaving aside what constants hold. */
function writtenValues(decorator: DecoratorFact, values = decorator.args): Value[] {
  return values.flatMap((value) => {
    const parts = partsOf(value).filter((part) => isInside(part, value, decorator));
    return [value, ...writtenValues(decorator, parts)];
  });
}

export function setReferenced(decorator: DecoratorFact, { at }: Written<string>, value: string): Changes {
  const isThere = writtenValues(decorator).some((each) => each.kind === "literal" && spanKey(each.at) === spanKey(at));
  return isEditable(decorator) && isThere ? [{ kind: "set-value", at, value }] : undefined;
}

function printEntries(entries: JoinColumn[]): Expression | undefined {
  if (entries.flatMap(Object.values).some((written?: Written<string>) => isUnknown(written?.value))) return undefined;
  const printEntry = ({ name, referenced, constraintName }: JoinColumn): Expression =>
    object(
      given({
        name: ifKnown(name?.value),
        referencedColumnName: ifKnown(referenced?.value),
        foreignKeyConstraintName: ifKnown(constraintName?.value),
      }),
    );
  return listOf(entries.map(printEntry));
}

export function setJoinList(relation: RelationProperty, list: JoinList, entries: JoinColumn[]): Changes {
  const { join, linkTable, member } = relation;
  const printed = printEntries(entries);
  if (!printed) return undefined;
  if (list === "join") {
    const isAlone = member.decorators.filter(({ name }) => name === "JoinColumn").length === 1;
    return join && isAlone ? setArgument(join.decorator, [0], printed) : undefined;
  }
  if (!linkTable) return undefined;
  const options = { [list]: undefined, [`${list}s`]: printed };
  const opposite = list === "joinColumn" ? "inverseJoinColumn" : "joinColumn";
  if (!linkTable.options.entries.has(opposite)) return alterOptions(linkTable, options);
  // TypeORM's types allow no mix of a list and a single entry.
  const others = ifKnown(list === "joinColumn" ? linkTable.inverseColumns : linkTable.ownerColumns);
  const otherList = others && printEntries(others);
  return otherList
    ? alterOptions(linkTable, { ...options, [opposite]: undefined, [`${opposite}s`]: otherList })
    : undefined;
}
