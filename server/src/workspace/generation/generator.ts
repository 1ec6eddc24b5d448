/** The facade's three questions about generating entities. */
import { setImmediate } from "node:timers/promises";
import { dialectForUrl } from "../../db/dialects";
import { isWithin } from "../../model/paths";
import type { Schema } from "../../model/schema";
import { pace } from "../../model/steps";
import type { SavedConnection } from "../api";
import type { Engine } from "../engine";
import { absolute } from "../files/absolute";
import { planGeneration, targetFor } from "./generation";
import type { GenerateRequest, GenerateResult, GenerationContext } from "./generation";
import { entriesOf } from "../files/scan";
import { openScratch } from "./scratch";
import { survey, tablesOnOffer, type AssociationOffer, type TableOffer } from "./survey";

/** None writes anything, and each throws a readable error. */
export interface Generator {
  tablesToGenerate(request: GenerateRequest): Promise<TableOffer[]>;
  associations(request: GenerateRequest): Promise<AssociationOffer[]>;
  generate(request: GenerateRequest, onProgress?: GenerationContext["onProgress"]): Promise<GenerateResult>;
}

export function createGenerator(
  engine: Engine,
  saved: () => SavedConnection[],
  read: (connection: string | undefined) => Promise<{ url: string; schema: Schema }>,
): Generator {
  async function begin(given: GenerateRequest): Promise<{ request: GenerateRequest; context: GenerationContext }> {
    const { url, schema } = await read(given.connection);
    const around = { folders: engine.files.folders.get(), documents: engine.files.documents, saved: saved() };
    const request = { ...given, outDir: absolute(given.outDir) };
    return { request, context: { schema, dialect: dialectForUrl(url), url, around } };
  }

  /** A question that tries nothing out can use the caches that are warm. */
  function readerOf(folder: string, { around }: GenerationContext): Engine {
    const { files } = engine;
    const isScanned = entriesOf(folder).length === 0 || files.all().some((file) => isWithin(folder, file));
    return isScanned && files.folders.get().some((each) => isWithin(each, folder))
      ? engine
      : openScratch(folder, around);
  }

  return {
    async tablesToGenerate(given) {
      const { request, context } = await begin(given);
      const reader = readerOf(request.outDir, context);
      return tablesOnOffer(request.outDir, targetFor(request, context, reader), reader);
    },
    async associations(given) {
      const { request, context } = await begin(given);
      const reader = readerOf(request.outDir, context);
      return (await pace(survey(request, targetFor(request, context, reader), reader), setImmediate)).associations;
    },
    async generate(given, onProgress) {
      const { request, context } = await begin(given);
      return planGeneration(request, { ...context, onProgress });
    },
  };
}
