/** Times reading the catalogue of 5,000 PostgreSQL tables, from connecting to the finished schema. */
import { dialectForUrl } from "../../server/src/db/dialects";
import { freshDatabase } from "../support/servers";
import { samplesOf, spread } from "./timing.mjs";

const TABLES = 5000;
/** One transaction can lock only so many. */
const BATCH = 250;

const tableSql = (index: number) => `
  CREATE TABLE item_${index} (id serial PRIMARY KEY, name varchar(120) NOT NULL, status varchar(20) DEFAULT 'draft',
    price numeric(10, 2), visible boolean NOT NULL DEFAULT true, created_at timestamptz NOT NULL DEFAULT now(),
    parent_id integer REFERENCES item_${index >> 1} (id));
  CREATE INDEX ON item_${index} (name, status);`;

const { url, run } = await freshDatabase("postgres");
for (let start = 0; start < TABLES; start += BATCH)
  await run(Array.from({ length: BATCH }, (_, offset) => tableSql(start + offset)).join(""));

const dialect = dialectForUrl(url)!;
const times = await samplesOf(5, async () => {
  const database = dialect.open(dialect.normalizeUrl(url, process.cwd()));
  const { tables } = await database.readSchema();
  await database.close();
  if (tables.length !== TABLES) throw new Error(`Only ${tables.length} tables were read.`);
});
console.log(`\nCatalogue of ${TABLES.toLocaleString("en")} PostgreSQL tables: ${spread(times)}`);
process.exit();
