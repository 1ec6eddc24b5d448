import type { FileNaming } from "./conventions";

/** The name of a class's file, with its extension: `DogToy` may give `dog-toy.entity.ts`. */
export function fileNameOf(className: string, naming: FileNaming): string {
  return `${stemOf(className, naming.case)}${naming.suffix}.ts`;
}

function stemOf(className: string, letterCase: FileNaming["case"]): string {
  if (letterCase === "pascal") return className;
  const [first = "", ...rest] = className.split(/(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
  if (letterCase === "camel") return first.toLowerCase() + rest.join("");
  return [first, ...rest].join(letterCase === "kebab" ? "-" : "_").toLowerCase();
}
