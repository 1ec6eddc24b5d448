import { isUnknown } from "../../../model/unknown";
import { object, together } from "../../options";
import type { Refactorer } from "../../refactoring";
import type { SchemaContext } from "../schema/context";
import { decoratorFor } from "../spelling/imports";
import { setOptions } from "../spelling/options";
import { addInverse, setInverse } from "../spelling/relations";
import { namesWrittenIn } from "./mentions";

export function createRefactorer(context: () => SchemaContext): Refactorer {
  return {
    namesWrittenIn,
    addInverseSide(inverse) {
      // A many-to-one needs no `inversedBy`, and people seldom write one.
      const named =
        inverse.of.cardinality === "many-to-one" ? [] : setInverse(inverse.of, inverse.target, inverse.name);
      return together(named, addInverse(context(), inverse));
    },
    keepPrefix(embedding) {
      const name = context().naming("propertyToColumnName", embedding.name);
      // Unlike `prefix`, this leaves alone what an outer embeddable adds.
      return isUnknown(name) ? undefined : setOptions(embedding, { fieldName: name });
    },
    embeddableDecorators: ({ at: { file } }, returns) => ({
      onClass: [decoratorFor(context(), file, "Embeddable")],
      onHolder: decoratorFor(context(), file, "Embedded", { kind: "thunk", returns }, object({ prefix: false })),
    }),
    baseClassDecorators: ({ at }) => [decoratorFor(context(), at.file, "Entity", object({ abstract: true }))],
  };
}
