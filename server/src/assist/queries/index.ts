/** Editor help in the strings of queries, which each ORM writes in its own way. */
import type { OrmId } from "../../model/entity";
import type { UsageContext } from "../../orm/usage";
import { mikroOrmQueryHelp } from "./mikro-orm";
import type { QueryHelp } from "./shared";
import { typeormQueryHelp } from "./typeorm";

export type { LocalName } from "./shared";

const helps: Record<OrmId, QueryHelp> = { typeorm: typeormQueryHelp, "mikro-orm": mikroOrmQueryHelp };

export function queryHelpFor({ units }: UsageContext): QueryHelp {
  return helps[units[0]!.info.orm];
}
