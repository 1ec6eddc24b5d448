import type { UnitInfo } from "../../../model/unit";
import { object, together } from "../../options";
import type { Refactorer } from "../../refactoring";
import { decoratorBeside, setOptions } from "../spelling/decorators";
import { addInverse, setInverse } from "../spelling/relations";
import { namesWrittenIn } from "./mentions";

export function createRefactorer(info: () => UnitInfo): Refactorer {
  return {
    namesWrittenIn,
    addInverseSide: (inverse) =>
      together(setInverse(inverse.of, inverse.target, inverse.name), addInverse(inverse, info())),
    keepPrefix: (embedding) => setOptions(embedding, { prefix: embedding.name }),
    embeddableDecorators: ({ decorator }, returns) => ({
      onClass: [],
      // With no prefix, the columns keep their names under every naming strategy that ships.
      onHolder: decoratorBeside(decorator, "Column", { kind: "thunk", returns }, object({ prefix: false })),
    }),
    baseClassDecorators: () => [],
  };
}
