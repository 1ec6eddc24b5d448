/** What it takes to cut typed SQL into statements, to tell what each does to a transaction, and to write a name. */
export interface SqlSyntax {
  /** The patterns are sticky, and match to the end of the text what is never closed. */
  comment: RegExp;
  string: RegExp;
  quotedName: RegExp;
  nestsComments?: boolean;
  /** The start and the end of a comment whose content the database runs. */
  codeMark?: RegExp;
  /** Whether a script may change its delimiter, as in the database's own client. */
  delimiterCommand?: boolean;
  /**
   * The rest match outlines. An outline is a statement's tokens in upper case with a space after each, where a string
   * is `'` and a quoted name `"`. This one matches statements that may hold others.
   */
  compound: RegExp;
  /** The first that matches counts. With none it is a `read`. */
  effects: [Effect, RegExp][];
  /** In upper case. */
  reserved: Set<string>;
  /** What a name without quotes stands for. */
  bareName(word: string): string;
}

export type Effect =
  /** Or anything else that is not known to write. The database has the last word. */
  | "read"
  | "write"
  /** Runs code that may write, and commit. */
  | "routine"
  /** Writes nothing, and means nothing outside a transaction. */
  | "in-transaction"
  /** Writes nothing, and is refused or ignored inside a transaction. */
  | "between-transactions"
  | "begin"
  | "commit"
  | "rollback"
  /** Commits the open transaction, and then itself. */
  | "implicit-commit"
  /** Changes something, and cannot run in a transaction. */
  | "no-transaction"
  /** Changes something that no rollback restores, and leaves the transaction alone. */
  | "immediate";

/** To follow a database's own. */
export const standardEffects: SqlSyntax["effects"] = [
  ["in-transaction", /^(SAVEPOINT|RELEASE|ROLLBACK (\w+ )?TO) /],
  ["begin", /^(BEGIN|START TRANSACTION) /],
  ["commit", /^(COMMIT|END) /],
  ["rollback", /^(ROLLBACK|ABORT) /],
  ["write", /^(INSERT|UPDATE|DELETE|REPLACE|MERGE|CREATE|ALTER|DROP|TRUNCATE|GRANT|REVOKE|ANALY[SZ]E|REINDEX) /],
  ["write", /^WITH .*[()] (INSERT|UPDATE|DELETE|MERGE) (?![(,)])/],
];

const RESERVED_EVERYWHERE = `ALL AND AS BETWEEN CASE CHECK COLLATE CONSTRAINT CREATE CROSS CURRENT_DATE CURRENT_TIME
  CURRENT_TIMESTAMP DEFAULT DISTINCT ELSE EXCEPT FALSE FOREIGN FROM FULL GROUP HAVING IN INNER INTERSECT INTO IS JOIN LEFT
  LIKE LIMIT NATURAL NOT NULL OFFSET ON OR ORDER OUTER PRIMARY REFERENCES RETURNING RIGHT SELECT SET TABLE THEN TO TRUE
  UNION UNIQUE USING VALUES WHEN WHERE WINDOW WITH`;

export function reservedWords(own: string): Set<string> {
  return new Set(`${RESERVED_EVERYWHERE} ${own}`.trim().split(/\s+/));
}
