import { findCall, type OrmUsage } from "../../usage";
import { listedMethods } from "./calls";
import { typeormLibrary } from "./library";
import { typeormWrappers } from "./transactions/wrappers";

const plainMethods = [...listedMethods].filter((name) => name !== "find" && name !== "query");
const methodCall = new RegExp(`\\.(?:${plainMethods.join("|")})\\s*[(<]`);
const query = /\.query\s*[(<]/;
/** Migrations run to megabytes, and all that can go wrong with their statements here is a missing `await`. */
const droppedQuery = /^[ \t]*\w+\.query\(/m;

export const typeormUsage: OrmUsage = {
  mayBeIn: (text) =>
    methodCall.test(text) ||
    findCall.test(text) ||
    (text.includes("MigrationInterface") ? droppedQuery : query).test(text) ||
    text.includes("QueryBuilder") ||
    text.includes("ransactional"),
  library: typeormLibrary,
  wrappers: typeormWrappers,
};
