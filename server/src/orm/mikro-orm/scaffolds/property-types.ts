/** The types that are offered, by the names that MikroORM gives them on every database. */
import type { Expression, TypeText } from "../../../model/change";
import { refOf, type NewProperty as Wanted, type PropertyType } from "../../../model/scaffold";
import { list, type Options } from "../../options";
import type { NewProperty } from "../spelling/properties";
import { fromOrm, type ScaffoldContext } from "./context";

const plain: PropertyType["takes"] = ["nullable", "unique"];

const scalars: Record<string, [holds: string, takes: PropertyType["takes"]]> = {
  string: ["string", ["length", ...plain]],
  text: ["string", plain],
  integer: ["number", plain],
  bigint: ["bigint", plain],
  decimal: ["string", ["precision", ...plain]],
  double: ["number", plain],
  boolean: ["boolean", ["nullable"]],
  datetime: ["Date", plain],
  date: ["string", plain],
  time: ["string", plain],
  uuid: ["string", plain],
  enum: ["one of a list", ["values", "nullable"]],
  json: ["Record<string, unknown>", ["nullable"]],
  blob: ["Buffer", ["nullable"]],
};

const now: Expression = { kind: "verbatim", code: "() => new Date()" };

const automatic: Record<string, [label: string, description: string, holds: string, options: Options]> = {
  createdAt: ["Creation time", "Set on insert", "Date", { type: "datetime", onCreate: now }],
  updatedAt: ["Update time", "Set on every save", "Date", { type: "datetime", onCreate: now, onUpdate: now }],
  version: ["Version", "Counts up on every save", "number", { type: "integer", version: true }],
};

export function columnTypes({ info, platform }: ScaffoldContext): PropertyType[] {
  // MySQL indexes no value of unbounded length.
  const indexesText = info.dialect !== undefined && platform.id !== "mysql";
  return [
    ...Object.entries(scalars).map(([id, [description, takes]]): PropertyType => ({
      id,
      label: id,
      description,
      group: "column",
      takes: id === "text" && !indexesText ? ["nullable"] : takes,
    })),
    ...Object.entries(automatic).map(([id, [label, description]]): PropertyType => {
      return { id, name: id, label, description, group: "automatic", takes: [] };
    }),
  ];
}

export function isEmbedded({ type }: Wanted): boolean {
  return !Object.hasOwn(scalars, type) && !Object.hasOwn(automatic, type);
}

/** The type is always written out, since version 7 infers none by default. */
export function scalarProperty(wanted: Wanted, context: ScaffoldContext): NewProperty {
  const { name, type, length, precision, scale, values, nullable, unique } = wanted;
  if (isEmbedded(wanted)) {
    const embedded = refOf(type);
    return { name, decorator: "Embedded", type: [embedded], options: { entity: { kind: "thunk", returns: embedded } } };
  }
  if (Object.hasOwn(automatic, type)) {
    const [, , holds, options] = automatic[type]!;
    // `Opt` lets `em.create` do without it.
    return { name, decorator: "Property", type: [fromOrm(context, "Opt"), `<${holds}>`], options };
  }
  const held: TypeText = values?.flatMap((literal) => [" | ", { literal }]).slice(1) ?? [scalars[type]![0]];
  return {
    name,
    decorator: values ? "Enum" : "Property",
    type: nullable ? [...held, " | null"] : held,
    optional: nullable,
    options: {
      ...(values ? { items: list(values) } : { type }),
      length,
      precision,
      scale: precision === undefined ? undefined : (scale ?? 0),
      nullable: nullable || undefined,
      unique: unique || undefined,
    },
  };
}
