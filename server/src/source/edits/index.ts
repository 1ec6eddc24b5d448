import { ts } from "ts-morph";
import type { SourceChange, TextEdit } from "../../model/change";
import { insertArgument, setArgument, setValue } from "./arguments";
import { addDecorator, addMember, removeDecorator } from "./declarations";
import { editedFile, nodeAround, replaceNode } from "./file";
import { trackImports, type Imports } from "./imports";
import { addItem } from "./lists";
import type { TextOf } from "./modules";
import type { Printer } from "./print";

/**
 * Edits against the present text, by file and position, that neither overlap nor touch.
 * Half a fix is worse than none, so there are none if any change cannot be made.
 */
export function textEditsFor(changes: SourceChange[], textOf: TextOf): TextEdit[] {
  const byFile = [...new Set(changes.map(fileOf))].map((file) =>
    editsInFile(
      file,
      changes.filter((change) => fileOf(change) === file),
      textOf,
    ),
  );
  return byFile.every((edits) => edits !== undefined) ? byFile.flat() : [];
}

function fileOf(change: SourceChange): string {
  if ("beside" in change) return change.beside.file;
  return ("at" in change ? change.at : "on" in change ? change.on : change.decorator).file;
}

function editsInFile(path: string, changes: SourceChange[], textOf: TextOf): TextEdit[] | undefined {
  const text = textOf(path);
  if (text === undefined) return undefined;
  const style = editedFile(path, text);
  const imports = trackImports(style, textOf);
  const file: Printer = { ...style, nameOf: imports.nameOf };
  const inBody = changes.map((change) => editsOf(change, file, imports));
  const groups = [imports.edits(), ...inBody];
  return groups.every((edits) => edits !== undefined) ? merged(groups.flat()) : undefined;
}

function editsOf(change: SourceChange, file: Printer, imports: Imports): TextEdit[] | undefined {
  switch (change.kind) {
    case "replace":
      return [{ at: change.at, text: change.code }];
    case "set-value":
      return setValue(file, change.at, change.value);
    case "set-argument":
      return setArgument(file, change.decorator, change.path, change.value);
    case "insert-argument":
      return insertArgument(file, change.decorator, change.index, change.value);
    case "add-item":
      return addItem(file, change.beside, change.item);
    case "add-decorator":
      return addDecorator(file, change.on, change.decorator);
    case "add-member":
      return addMember(file, change.on, change.place, change.member);
    case "rename-decorator":
    case "remove-decorator": {
      const decorator = nodeAround(file.source, change.decorator, ts.isDecorator);
      if (!decorator) return undefined;
      const name = ts.isCallExpression(decorator.expression) ? decorator.expression.expression : decorator.expression;
      imports.release(name);
      return [
        change.kind === "remove-decorator"
          ? removeDecorator(decorator)
          : replaceNode(name, file.nameOf(change.to, "value")),
      ];
    }
  }
}

/** Joins edits that touch, since the order of two at one position is up to whoever applies them. */
function merged(edits: TextEdit[]): TextEdit[] | undefined {
  const result: TextEdit[] = [];
  for (const edit of edits.toSorted((a, b) => a.at.start - b.at.start || a.at.end - b.at.end)) {
    const last = result.at(-1);
    if (!last || last.at.end < edit.at.start) result.push(edit);
    else if (last.at.end > edit.at.start) return undefined;
    else result[result.length - 1] = { at: { ...last.at, end: edit.at.end }, text: last.text + edit.text };
  }
  return result;
}
