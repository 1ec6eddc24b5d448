/** The configuration's `discovery.getMappedType`, with which an application gives a name another type. */
import type { Maybe } from "../../../model/unknown";
import { present, whyUnknown } from "../../../model/values";
import { apiName } from "../packages";
import { mappedTypeOf, type MappedType } from "../platforms/platform";
import { setting, type SchemaContext } from "./context";
import { builtInType } from "./custom-types";

export function typeForName(context: SchemaContext, written: string): Maybe<MappedType> {
  const reflected = /^(String|Number|Boolean|Array)$/.test(written) ? written.toLowerCase() : written;
  const name = written === "Date" ? "datetime" : reflected;
  const hook = present(setting(context, "discovery", "getMappedType"));
  if (!hook) return mappedTypeOf(context.platform, name);
  const { at } = hook;
  const result = present(
    context.source.callFunction(hook, [
      { kind: "literal", value: name, at },
      { kind: "parameter", path: [], at },
    ]),
  );
  if (!result) return mappedTypeOf(context.platform, name);
  const [asked] = result.kind === "unknown" && result.fluent?.from.kind === "parameter" ? result.fluent.calls : [];
  const [given] = asked?.name === "getDefaultMappedType" ? asked.args : [];
  if (given?.kind === "literal") return mappedTypeOf(context.platform, String(given.value));
  const type = result.kind === "call" && apiName(result.callee) === "Type.getType" ? result.args[0] : result;
  return (type && builtInType(type)) ?? whyUnknown(result);
}
