import { cellText } from "../../client/src/webviews/cells";
import { openWorkspace, tempProject } from "./project";
import { realTypeorm } from "./real-typeorm";
import { anyDatabase } from "./sql-databases";

/** A database with rows to open. Its SQL has names in double quotes. The real TypeORM makes the tables of `files`. */
export async function rowsOn(kind, { files = undefined, sql = "", version = "1.1.4" } = {}) {
  const database = await anyDatabase(kind);
  const run = (text) => database.run(kind === "mariadb" ? `SET sql_mode = 'ANSI_QUOTES'; ${text}` : text);
  const manifest = JSON.stringify({ dependencies: { typeorm: version } });
  const dir = tempProject({ "package.json": manifest, ...files });
  const options = { ...database.typeormOptions, synchronize: true };
  const { dataSource, error } = files ? await realTypeorm(dir, version, options) : {};
  if (error) throw error;
  await run(sql);
  return { ...(await openRows(dir, database.url, Object.keys(files ?? {})[0])), dataSource, run };
}

/** A project's rows, with writing allowed. Its entities are in `file`. */
export async function openRows(dir, url, file) {
  const workspace = await openWorkspace(dir);
  workspace.setSavedConnections([{ url, units: workspace.units().map(({ id }) => id) }]);
  await workspace.connect();
  const [{ id: connection }] = workspace.connections();
  workspace.setWritable([connection]);
  const { rows } = workspace;

  const table = (name, filter = {}) => ({ source: { connection, table: { name } }, filter });
  const entity = (name, filter = {}) => {
    const [{ id: unit }] = workspace.units();
    return { source: { connection, entity: { unit, name, file: `${dir}/${file}` } }, filter };
  };
  const page = (set, request = {}) => rows.page(set, { limit: 100, ...request });
  const shown = (cell, { kind }) => (cell === null ? null : cellText(cell, kind));
  /** Rows as objects, of the text that a person sees. */
  async function list(set, request = {}) {
    const { layout, rows } = await page(set, request);
    return rows.map((row) => Object.fromEntries(layout.fields.map((field, at) => [field.name, shown(row[at], field)])));
  }
  /** A whole row, as a form holds it. */
  async function read(set, key) {
    const { layout, rows } = await page({ ...set, filter: { match: Object.entries(key) } }, { whole: true });
    return layout.fields.map(({ name }, at) => [name, rows[0][at]]);
  }
  const plan = (set, action, original, values = undefined) =>
    rows.plan(set, { action, original, ...(values && { values: Object.entries(values) }) });
  async function save(...change) {
    const planned = plan(...change);
    if (planned.problems) throw new Error(JSON.stringify(planned.problems));
    return rows.apply(planned.id);
  }
  const create = (set, values) => save(set, "create", undefined, values);
  const column = async (set, name, request = {}) => (await list(set, request)).map((row) => row[name]);
  return { workspace, connection, rows, table, entity, page, list, column, read, plan, save, create };
}
