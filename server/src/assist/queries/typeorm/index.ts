import type { QueryHelp } from "../shared";
import { completeQuery } from "./complete";
import { hoverInQuery } from "./hover";
import { localNameAt } from "./local-names";
import { mentionsInQueries } from "./mentions";

export const typeormQueryHelp: QueryHelp = {
  complete: completeQuery,
  hover: hoverInQuery,
  mentions: mentionsInQueries,
  localName: localNameAt,
};
