import { literalReader } from "../../../../flow/written";
import { readingMethods } from "../calls";

const otherQueries = /^(native(Update|Delete)|populate|refresh|where|(and|or)Where|orderBy)$/;

export const { literalOf, choicesOf, entriesOf, itemsOf, mayBeOverridden } = literalReader(
  (name) => readingMethods.has(name) || otherQueries.test(name),
);
