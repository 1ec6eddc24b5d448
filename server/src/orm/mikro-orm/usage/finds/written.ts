import { literalReader } from "../../../../flow/written";
import { listedMethods } from "../calls";

export const { literalOf, choicesOf, entriesOf, itemsOf, mayBeOverridden } = literalReader((name) =>
  listedMethods.has(name),
);
