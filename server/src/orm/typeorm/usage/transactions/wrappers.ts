/** How typeorm-transactional wraps code in transactions. */
import type { Wrappers } from "../../../transactions/ambient";
import { propagations, type Propagation } from "../../../transactions/propagations";
import { ambientPackage, ambientsIn } from "./ambient";
import { sharesOneConnection } from "./databases";

const onOneConnection: Partial<Record<Propagation["inside"], Propagation["inside"]>> = {
  starts: "falls-back",
  suspends: "stays",
};

export const typeormWrappers: Wrappers = {
  ambientsIn,
  behaviourOf({ units }, { propagation: { value } }) {
    const isNested = value === "NESTED";
    const propagation = propagations.get(isNested ? "REQUIRES_NEW" : (value ?? ""));
    if (!propagation) return undefined;
    return {
      inside: (sharesOneConnection(units) && onOneConnection[propagation.inside]) || propagation.inside,
      outside: propagation.outside,
      error: "TransactionalError",
      notes: isNested ? ["In typeorm-transactional this is the same as `REQUIRES_NEW`."] : [],
    };
  },
  enclosureOf(_, ambient) {
    const { value = "" } = ambient.propagation;
    return {
      opener: value === "MANDATORY" ? undefined : ambient,
      joiner: propagations.get(value)?.inside === "joins" ? ambient.wrapped : undefined,
    };
  },
  mayWrapRequests: ({ filesContaining }) =>
    ["runInTransaction", "wrapInTransaction", "NestInterceptor"].some((word) =>
      filesContaining(word).some((file) => filesContaining(ambientPackage).includes(file)),
    ),
};
