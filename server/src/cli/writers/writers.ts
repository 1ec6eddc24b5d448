import { writeJson } from "./json";
import { writePretty } from "./pretty";
import type { Writer } from "./writer";

export const writers = { pretty: writePretty, json: writeJson } satisfies Record<string, Writer>;
