import { writeGithub } from "./github";
import { writeJson } from "./json";
import { writePretty } from "./pretty";
import { writeSarif } from "./sarif";
import type { Writer } from "./writer";

export const writers = {
  pretty: writePretty,
  json: writeJson,
  github: writeGithub,
  sarif: writeSarif,
} satisfies Record<string, Writer>;
