import { findCall, type OrmUsage } from "../../usage";
import { listedMethods } from "./calls";
import { mikroOrmLibrary } from "./library";
import { mikroOrmWrappers } from "./writing/wrappers";

/** Arrays, sets, maps and much else have these too. */
const everyday = new Set(["find", "add", "set", "clear", "assign", "create", "init", "load"]);
const methodCall = new RegExp(`\\.(?:${[...listedMethods].filter((name) => !everyday.has(name)).join("|")})\\s*[(<]`);
/** A collection is a member of its entity, and its `set` takes no key. */
const collectionChange = /(?<!\bthis)\.\w+[?!]?\.(?:add\(|set\(\s*(?:\[|[\w.]+\s*\)))|\bthis\.\w+\.add\(/;
const words =
  /\bem\b|\borm\.|MikroORM|[eE]ntityManager|[rR]epo(?:sitory)?\.create\(|QueryBuilder|ransactional|RequestContext|\bwrap\(/;
const rawSql = /\b(?:raw|sql)\b/;

export const mikroOrmUsage: OrmUsage = {
  mayBeIn: (text) =>
    // Migrations run to megabytes, and seldom use entities.
    (!text.includes("@mikro-orm/migrations") || text.includes("getEntityManager")) &&
    (methodCall.test(text) ||
      words.test(text) ||
      findCall.test(text) ||
      collectionChange.test(text) ||
      (text.includes("@mikro-orm/") && rawSql.test(text))),
  library: mikroOrmLibrary,
  wrappers: mikroOrmWrappers,
};
