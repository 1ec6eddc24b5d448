import type { Orm } from "./orm";
import { typeorm } from "./typeorm";

export const orms: Orm[] = [typeorm];
