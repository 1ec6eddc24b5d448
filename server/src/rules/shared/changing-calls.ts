import type { Value } from "../../model/facts";

type Change = "clock" | "uuid" | "random";

/** Calls that give another value each time, as `module name`. */
const changing: [RegExp, Change][] = [
  [/^(global Date(\.now)?|(dayjs|moment) (default)?|luxon DateTime\.now)$/, "clock"],
  [/^(uuid v[1467]|(node:)?crypto randomUUID|global crypto\.randomUUID)$/, "uuid"],
  [/^(global Math\.random|nanoid nanoid|ulid ulid|@paralleldrive\/cuid2 createId)$/, "random"],
];

export function kindOfCall(value: Value | undefined): Change | undefined {
  if (value?.kind !== "call") return undefined;
  const kind = changing.find(([pattern]) => pattern.test(`${value.callee.module} ${value.callee.name}`))?.[1];
  return kind === "clock" && value.args.length > 0 ? undefined : kind;
}
