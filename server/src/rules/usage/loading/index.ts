import type { UsageRule } from "../../rule";
import { lazyRelationNotAwaited } from "./lazy-relation-not-awaited";
import { relationNotLoaded } from "./relation-not-loaded";
import { unselectedColumnRead } from "./unselected-column-read";

export const loadingRules: UsageRule[] = [relationNotLoaded, unselectedColumnRead, lazyRelationNotAwaited];
