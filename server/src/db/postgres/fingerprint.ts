import type { Query } from "../network/driver";

/** Everything that a user makes has an id from here up. */
const FIRST_USER_ID = 16384;

/** Each catalogue, with its column that names a relation. */
const PARTS_OF_RELATIONS = {
  pg_attribute: "attrelid",
  pg_attrdef: "adrelid",
  pg_constraint: "conrelid",
  pg_index: "indrelid",
  pg_inherits: "inhrelid",
  pg_rewrite: "ev_class",
  pg_trigger: "tgrelid",
  pg_description: "objoid",
};

/** Any change to a catalogue's row makes a new version of it, so nothing needs to be spelt out. */
const VERSION = "concat(tableoid, ctid, xmin)";

// pg_class goes by its values, since TRUNCATE makes new versions there. Temporary tables come and go with row work.
const fingerprintQuery = `
  WITH relations AS (SELECT * FROM pg_class WHERE oid >= ${FIRST_USER_ID} AND relpersistence <> 't' AND relkind <> 't')
  SELECT sum(hashtextextended(part, 0))::text AS fingerprint FROM (
    SELECT concat_ws(' ', current_user, current_schemas(false), version())
    UNION ALL SELECT (oid, relname, relnamespace, relkind, relowner, relacl, reloptions, relpartbound)::text FROM relations
    ${Object.entries(PARTS_OF_RELATIONS)
      .map(([name, id]) => `UNION ALL SELECT ${VERSION} FROM ${name} WHERE ${id} IN (SELECT oid FROM relations)`)
      .join("\n")}
    UNION ALL SELECT ${VERSION} FROM pg_depend WHERE objid IN (SELECT oid FROM relations WHERE relkind = 'S')
    UNION ALL SELECT ${VERSION} FROM pg_namespace WHERE nspname !~ '^pg_'
    UNION ALL SELECT ${VERSION} FROM pg_type WHERE oid >= ${FIRST_USER_ID} AND typtype IN ('e', 'd')
    UNION ALL SELECT ${VERSION} FROM pg_constraint WHERE contypid >= ${FIRST_USER_ID}
    UNION ALL SELECT ${VERSION} FROM pg_enum
    UNION ALL SELECT (oid, collname)::text FROM pg_collation WHERE oid >= ${FIRST_USER_ID}
    UNION ALL SELECT (oid, proname, pronamespace)::text FROM pg_proc WHERE oid >= ${FIRST_USER_ID}
  ) AS parts (part)`;

export async function readFingerprint(query: Query): Promise<string> {
  return (await query<{ fingerprint: string }>(fingerprintQuery))[0]!.fingerprint;
}
