import type { QueryHelp } from "../shared";
import { localNameAt } from "./aliases";
import { completeQuery } from "./complete";
import { hoverInQuery } from "./hover";
import { mentionsInQueries } from "./mentions";

export const mikroOrmQueryHelp: QueryHelp = {
  complete: completeQuery,
  hover: hoverInQuery,
  mentions: mentionsInQueries,
  localName: localNameAt,
};
