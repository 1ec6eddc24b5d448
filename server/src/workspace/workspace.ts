import { resolve } from "node:path";
import { dialectForUrl } from "../db/dialects";
import { liveDatabase } from "../diff/live";
import { Graph } from "../incremental/graph";
import type { Problem } from "../model/finding";
import { normalizeSlashes } from "../model/paths";
import type { Schema } from "../model/schema";
import { textEditsFor } from "../source/edits";
import type { ConnectionSummary, SavedConnection, UnitSummary, Workspace, WorkspaceOptions } from "./api";
import { createChecker } from "./checks";
import { createConnections } from "./connections";
import { createFiles } from "./files";
import { planGeneration } from "./generation";
import { createProject } from "./project";
import { summarizeEntity } from "./summaries";
import { createUnits, type ConnectionChoice } from "./units";

function absolute(path: string): string {
  return normalizeSlashes(resolve(path));
}

export function createWorkspace(options: WorkspaceOptions): Workspace {
  let { trusted } = options;
  const graph = new Graph();
  const files = createFiles(graph, options.folders.map(absolute));
  const saved = graph.variable<SavedConnection[]>([]);
  const project = createProject(graph, files);
  const units = createUnits(graph, project, saved, options.overrides);

  const latestSchemas = new Map<string, Schema | undefined>();
  const schemas = graph.inputs((url) => latestSchemas.get(url));
  const connections = createConnections({
    onSchema(url, schema) {
      latestSchemas.set(url, schema);
      schemas.reload(url);
    },
    onChange: options.onDatabaseChange,
  });
  const databaseAt = graph.derived(
    (url: string) => {
      const schema = schemas.get(url);
      const dialect = dialectForUrl(url);
      return schema && liveDatabase(schema, dialect, dialect.describe(url).label);
    },
    { equal: Object.is },
  );
  const check = createChecker(graph, project, units, databaseAt);

  /** A `.env` file may point at production, so a server that was only discovered is never opened unasked. */
  function mayOpen({ url, source }: ConnectionChoice): boolean {
    return trusted && (source !== "discovered" || dialectForUrl(url).local);
  }

  function connect(): Promise<void> {
    return connections.sync(units.connections().map((choice) => ({ ...choice, open: mayOpen(choice) })));
  }

  function connectionProblems(): Problem[] {
    return units.connections().flatMap(({ url, source, at }) => {
      const message = connections.summaryOf(url)?.error;
      return message === undefined ? [] : [{ code: "db-unavailable", message, at, blocking: source !== "discovered" }];
    });
  }

  function summarizeConnection({ url }: ConnectionChoice): ConnectionSummary[] {
    const summary = connections.summaryOf(url);
    const users = units.all().filter(({ connection }) => connection?.url === url);
    return summary ? [{ ...summary, units: users.map(({ id }) => id) }] : [];
  }

  function summarizeUnits(): UnitSummary[] {
    return units.all().map(({ id, settings, members, connection }) => {
      const unit = units.modelOf(id);
      const entities = members.flatMap((ref) => unit.entity(ref) ?? []).map((entity) => summarizeEntity(unit, entity));
      return { ...settings.info, id, connection: connection && connections.summaryOf(connection.url)?.id, entities };
    });
  }

  async function schemaToGenerateFrom(id: string | undefined): Promise<{ url: string; schema: Schema }> {
    await connect();
    const all = units.connections();
    const [choice, other] = all.filter(({ url, source }) =>
      id === undefined
        ? source === "flag" || options.overrides?.url === undefined
        : connections.summaryOf(url)?.id === id,
    );
    if (!choice) throw new Error(units.problems()[0]?.message ?? "There is no such connection to generate from.");
    if (other) throw new Error("There are several connections. Choose one to generate from.");
    const { schema, error, label } = connections.summaryOf(choice.url)!;
    if (!schema) throw new Error(error ?? `${label} is not connected.`);
    return { url: choice.url, schema };
  }

  return {
    setFolders: (folders) => files.folders.set(folders.map(absolute)),
    setTrusted: (value) => void (trusted = value),
    setDocument: (file, text) => files.setDocument(absolute(file), text),
    filesChanged: (paths) => files.changed(paths.map(absolute)),
    setSavedConnections: saved.set,
    connect,
    refresh: connections.refresh,
    check() {
      const report = check();
      return {
        ...report,
        problems: [...project.problems(), ...units.problems(), ...connectionProblems(), ...report.problems],
      };
    },
    textOf: (file) => files.text(absolute(file)),
    editsFor: (fix) => textEditsFor(fix.changes, files.text),
    updateEntity: () => ({ edits: [], done: [], left: [] }),
    units: summarizeUnits,
    connections: () => units.connections().flatMap(summarizeConnection),
    async generate(request) {
      const { url, schema } = await schemaToGenerateFrom(request.connection);
      return planGeneration(request, {
        schema,
        dialect: dialectForUrl(url),
        textOf: (file) => files.currentText(absolute(file)),
      });
    },
    close: connections.close,
  };
}
