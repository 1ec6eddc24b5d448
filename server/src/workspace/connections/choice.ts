/** From a URL as it is written to the database that it names. */
import { dialectForUrl } from "../../db/dialects";
import type { Problem } from "../../model/finding";
import type { DialectId } from "../../model/schema";
import type { Span } from "../../model/span";
import type { ConnectionSummary } from "../api";
import { idsOf } from "./urls";
import type { Project } from "../project";

export interface ConnectionChoice {
  /** Normalised by its dialect. */
  url: string;
  dialect: DialectId;
  source: ConnectionSummary["source"];
  at?: Span;
}

export interface WrittenConnection extends Omit<ConnectionChoice, "dialect"> {
  baseDir: string;
}

export function connectionChoice(project: Project, written: WrittenConnection): ConnectionChoice | Problem {
  const { baseDir, source, at } = written;
  try {
    const url = source === "config" ? withEnvironment(written.url, project.environment(baseDir)) : written.url;
    const dialect = dialectForUrl(url);
    return { url: dialect.normalizeUrl(url, baseDir), dialect: dialect.id, source, at };
  } catch (error) {
    return { code: "db-unavailable", message: (error as Error).message, at, blocking: source !== "discovered" };
  }
}

/** Which of the project's own connections has this `id`, if any still does. */
export function namedConnection(
  project: Project,
  written: WrittenConnection[],
  id: string | undefined,
): ConnectionChoice | undefined {
  const choices = written.map((each) => connectionChoice(project, each)).filter((each) => "url" in each);
  const ids = idsOf([...new Set(choices.map(({ url }) => url))]);
  return choices.find(({ url }) => ids.get(url) === id);
}

function withEnvironment(url: string, environment: Record<string, string>): string {
  return url.replace(/\$\{env:([^}]*)\}/g, (_, name: string) => {
    const value = environment[name];
    if (!value)
      throw new Error(`The connection needs the variable ${name}, which neither the environment nor .env sets.`);
    return value;
  });
}
