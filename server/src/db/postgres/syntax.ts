import { reservedWords, type SqlSyntax, standardEffects } from "../syntax";

export const syntax: SqlSyntax = {
  comment: /--[^\n\r]*/y,
  nestsComments: true,
  string: /[eE](?:'[^'\\]*(?:\\[^]?[^'\\]*)*(?:'|$))+|(?:'[^']*(?:'|$))+|(\$(?!\d)[\w\u0080-\uffff]*\$)[^]*?(?:\1|$)/y,
  quotedName: /(?:"[^"]*(?:"|$))+/y,
  compound: /^CREATE (OR REPLACE )?(FUNCTION|PROCEDURE|RULE) /,
  effects: [
    ["no-transaction", /^(VACUUM|ALTER SYSTEM|(COMMIT|ROLLBACK) PREPARED) |^CLUSTER (VERBOSE )?$/],
    ["no-transaction", /^(CREATE|DROP) (DATABASE|TABLESPACE|SUBSCRIPTION) |^ALTER DATABASE \S+ SET TABLESPACE /],
    ["no-transaction", /^(CREATE (UNIQUE )?INDEX|DROP INDEX|REINDEX .*|ALTER TABLE .* DETACH .*) CONCURRENTLY /],
    ["no-transaction", /^REINDEX (\( .* \) )?(SCHEMA|DATABASE|SYSTEM) /],
    ["immediate", /^COPY .* TO (PROGRAM )?' |^PREPARE TRANSACTION /],
    ["between-transactions", /^DISCARD ALL /],
    ["in-transaction", /^(LOCK|DECLARE|SET (LOCAL|CONSTRAINTS|TRANSACTION)) /],
    ["write", /^(CALL|DO|COMMENT|REFRESH|CLUSTER|NOTIFY) /],
    ...standardEffects,
  ],
  reserved: reservedWords(`ANALYSE ANALYZE ANY ARRAY ASC ASYMMETRIC AUTHORIZATION BINARY BOTH CAST COLLATION COLUMN
    CONCURRENTLY CURRENT_CATALOG CURRENT_ROLE CURRENT_SCHEMA CURRENT_USER DEFERRABLE DESC DO END FETCH FOR FREEZE GRANT
    ILIKE INITIALLY ISNULL LATERAL LEADING LOCALTIME LOCALTIMESTAMP NOTNULL ONLY OVERLAPS PLACING SESSION_USER SIMILAR
    SOME SYMMETRIC SYSTEM_USER TABLESAMPLE TRAILING USER VARIADIC VERBOSE`),
  bareName: (word) => word.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()),
};
