import { isInside } from "../../../flow/tree";
import { slotOf, type Ambient } from "../../../orm/transactions/ambient";
import { ambientsIn } from "../../../orm/typeorm/usage/transactions/ambient";
import { adder, completeSetup, initializer, setupOf, type Setup } from "../../../orm/typeorm/usage/transactions/setup";
import type { UsageContext } from "../../../orm/usage";
import { nearest } from "../../nearest";
import { didYouMean, offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

const service = `export class Kennel {
  @Transactional()
  async adopt(name: string) {
    await db.getRepository(Dog).insert({ name });
  }
}`;
const dataSource = `new DataSource({ type: "postgres", entities: [Dog] })`;

export const transactionalNotInitialized: UsageRule = {
  id: "transactional-not-initialized",
  summary: "typeorm-transactional is used without its set-up.",
  orm: "typeorm",
  page: {
    explanation: `\`@Transactional\`, \`runInTransaction\` and \`wrapInTransaction\` throw at the first call unless the application has called \`${initializer}()\`, and has passed a data source to \`${adder}()\` under the name that \`connectionName\` gives.

Missing set-up is reported once a file. A project with no data source of its own is taken for a library, and is exempt.

Fix: add the calls beside the data source, or correct the name.`,
    wrong: example(`export const db = ${dataSource};\n\n${service}`, { transactional: ["Transactional"] }),
    right: example(`${initializer}();\n\nexport const db = ${adder}(${dataSource});\n\n${service}`, {
      transactional: [adder, initializer, "Transactional"],
    }),
    given: { dialect: "postgres" },
  },
  check(context) {
    const ambients = ambientsIn(context);
    if (!ambients[0] || context.units.every((unit) => unit.definitions().length === 0)) return [];
    const setup = setupOf(context);
    if (!setup.isInitialized || setup.names.length === 0) return [missingSetup(context, ambients[0], setup)];
    const { names } = setup;
    return names.every((name) => name !== undefined) ? ambients.flatMap((each) => unknownName(each, names) ?? []) : [];
  },
};

function missingSetup(context: UsageContext, { nameAt, connection }: Ambient, setup: Setup): RuleFinding {
  const missing = [...(setup.isInitialized ? [] : [initializer]), ...(setup.names.length > 0 ? [] : [adder])];
  return {
    severity: "error",
    message: `Nothing in the project calls ${missing.map((name) => `\`${name}\``).join(" or ")}, so this throws when it is called.`,
    at: nameAt,
    fixes: offer("Set up typeorm-transactional", completeSetup(context, setup, connection.value ?? "default")),
  };
}

function unknownName(ambient: Ambient, names: string[]): RuleFinding | undefined {
  const { value, entry } = ambient.connection;
  if (value === undefined || names.includes(value)) return undefined;
  const [near] = nearest(value, names, String);
  const choices = [...new Set(near === undefined ? names : [near])];
  const slot = slotOf(ambient, "connectionName");
  return {
    severity: "error",
    message: `No data source is added under the name \`${value}\`, so this throws when it is called.${didYouMean(near)}`,
    at: entry && isInside(entry, ambient.call) ? entry.value.at : ambient.nameAt,
    fixes: choices.flatMap((name) =>
      offer(
        `Use the data source "${name}"`,
        slot && [{ kind: "write", at: slot.at, code: [slot.before, { literal: name }, slot.after] }],
      ),
    ),
  };
}
