import type { NewDecorator } from "../../../model/change";
import type { Embedding, Entity } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import type { Changes } from "../../spelling";
import { object } from "../../options";
import { decoratorBeside, setOptions } from "../spelling/decorators";

/** With no prefix, the columns keep their names under every naming strategy that ships. */
export function embeddedWithoutPrefix(owner: Entity, embeddable: DeclarationRef): NewDecorator {
  return decoratorBeside(owner.decorator, "Column", { kind: "thunk", returns: embeddable }, object({ prefix: false }));
}

export function keepPrefix(embedding: Embedding): Changes {
  return setOptions(embedding, { prefix: embedding.name });
}
