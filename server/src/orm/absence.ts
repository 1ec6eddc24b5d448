import type { AbsenceReader } from "../flow/absence";
import { columnsOf } from "../model/entity";
import type { Type } from "../model/typing";
import type { Mapped, UsageContext } from "./usage";

export function absenceReader(
  context: UsageContext,
  mappedAs: (context: UsageContext, type: Type) => Mapped | undefined,
): AbsenceReader {
  return {
    typeOf: context.typeOf,
    isStrict: () => context.units[0]!.environment.compilerOf(context.code.file).strictNullChecks === true,
    // Columns are often optional only so that a new object can do without them.
    isFilled(owner, name) {
      const entity = mappedAs(context, owner)?.entity;
      return !!entity && columnsOf(entity).some(({ path }) => path === name);
    },
  };
}
