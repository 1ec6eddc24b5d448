import { reservedWords, type SqlSyntax, standardEffects } from "../syntax";

export const syntax: SqlSyntax = {
  comment: /--[^\n]*|\/\*[^]*?(?:\*\/|$)/y,
  string: /(?:'[^']*(?:'|$))+/y,
  quotedName: /(?:"[^"]*(?:"|$))+|(?:`[^`]*(?:`|$))+|\[[^\]]*\]?/y,
  compound: /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP(ORARY)? )?TRIGGER /,
  effects: [
    ["no-transaction", /^VACUUM |^PRAGMA (\S+ \. )?(JOURNAL_MODE [=(]|WAL_CHECKPOINT) /],
    ["between-transactions", /^PRAGMA (\S+ \. )?(FOREIGN_KEYS|SYNCHRONOUS) [=(] /],
    ["in-transaction", /^PRAGMA DEFER_FOREIGN_KEYS [=(] /],
    ...standardEffects,
  ],
  reserved: reservedWords(`ADD ALTER AUTOINCREMENT CAST COMMIT DEFERRABLE DELETE DROP ESCAPE EXISTS IF INDEX INDEXED
    INSERT ISNULL NOTHING NOTNULL RAISE TRANSACTION UPDATE`),
  bareName: (word) => word,
};
