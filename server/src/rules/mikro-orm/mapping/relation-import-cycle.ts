import { exportFor } from "../../../orm/mikro-orm/spelling/imports";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { earlyReads, wrapType } from "../../shared/early-reads";
import { offer, type Rule } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { has } from "./questions";

const toy = (type: string): string => example(entity("Toy", [`@ManyToOne(() => Dog)\ndog!: ${type};`]), entity("Dog"));

export const relationImportCycle: Rule = {
  id: "relation-import-cycle",
  orm: "mikro-orm",
  summary: "A property's emitted type reads a class before it is defined.",
  page: {
    explanation:
      "With `emitDecoratorMetadata`, a relation or an embedded that is typed as a class reads it while the file " +
      "loads. That throws a `ReferenceError` if the class is declared further down or, in ES modules and with SWC, " +
      "comes through an import cycle.\n\nThe fix wraps the type in `Rel<>`, and names the target if the decorator " +
      "does not. `Ref<>` reads no class either.",
    wrong: toy("Dog"),
    right: toy("Rel<Dog>"),
  },
  check: (checked, context) =>
    earlyReads(checked, context, (reader, read) => {
      const { member } = reader;
      const rel = exportFor(contextOf(context.unit), member.at.file, "Rel");
      const named = has(reader, "entity", "type")
        ? []
        : setOptions(reader, { entity: { kind: "thunk", returns: read } });
      const fixes = offer("Wrap the type in Rel<>", wrapType(member, rel), named);
      return fixes.map((fix) => ({ ...fix, safe: true }));
    }),
};
