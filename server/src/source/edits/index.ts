import { ts } from "ts-morph";
import { placeOfChange, type SourceChange, type TextEdit } from "../../model/change";
import { nodeAround } from "../syntax";
import { insertArgument, setArgument, setCallArgument, setValue } from "./arguments";
import { addToEntry, arrangeArguments, setEntries } from "./arrangement";
import { markDefinite, removeAssignment } from "./assignments";
import { setCalls } from "./chains";
import { addClass, extractClass, withNewClasses } from "./classes";
import { addDecorator, addMembers, removeDecorator, removeMember } from "./declarations";
import { editedFile, replaceNode } from "./file";
import { moveImports, trackImports, type Imports } from "./imports";
import { addItems, extendEnum, removeItem } from "./lists";
import type { TextOf } from "./modules";
import { printCode, type Printer } from "./print";
import { retype } from "./types";

/**
 * Edits against the present text, by file and position, that neither overlap nor touch.
 * Half a fix is worse than none, so there are none if any change cannot be made.
 */
export function textEditsFor(changes: SourceChange[], textOf: TextOf): TextEdit[] {
  const byFile = [...new Set(changes.map(fileOf))].map((file) =>
    editsInFile(
      file,
      changes.filter((change) => fileOf(change) === file),
      (other) => (other === file ? textOf : withNewClasses(changes, textOf))(other),
    ),
  );
  return byFile.every((edits) => edits !== undefined) ? byFile.flat() : [];
}

function fileOf(change: SourceChange): string {
  return placeOfChange(change).file;
}

function editsInFile(path: string, changes: SourceChange[], textOf: TextOf): TextEdit[] | undefined {
  const text = textOf(path);
  if (text === undefined) return undefined;
  const style = editedFile(path, text);
  const imports = trackImports(style, textOf);
  const file: Printer = { ...style, nameOf: imports.nameOf };
  const inBody = changes.map((change) => editsOf(change, changes, file, imports));
  const groups = [imports.edits(), ...inBody];
  return groups.every((edits) => edits !== undefined) ? merged(groups.flat()) : undefined;
}

function editsOf(change: SourceChange, all: SourceChange[], file: Printer, imports: Imports): TextEdit[] | undefined {
  switch (change.kind) {
    case "replace":
      return [{ at: change.at, text: change.code }];
    case "write":
      return [{ at: change.at, text: printCode(file, change.code) }];
    case "set-call-argument":
      return setCallArgument(file, change.on, change.path, change.value);
    case "set-value":
      return setValue(file, change.at, change.value);
    case "set-argument":
      return setArgument(file, change.decorator, change.path, change.value);
    case "insert-argument":
      return insertArgument(file, change.decorator, change.index, change.value);
    case "arrange-arguments":
      return releasing(arrangeArguments(file, change.decorator, change.slots), file, imports);
    case "set-entries":
      return releasing(setEntries(file, change.at, change.entries, change.without), file, imports);
    case "set-calls":
      return setCalls(file, change.at, change.calls, change.first);
    case "add-to-entry": {
      const group = all
        .filter((other) => other.kind === "add-to-entry")
        .filter(({ at, key }) => at.start === change.at.start && key === change.key);
      return group[0] === change
        ? addToEntry(
            file,
            change.at,
            change.key,
            group.map(({ item }) => item),
          )
        : [];
    }
    case "retype":
      return releasing(retype(file, change.on, change), file, imports);
    case "remove-member": {
      const member = nodeAround(file.source, change.on, ts.isPropertyDeclaration);
      if (member) imports.release(member);
      return member && [removeMember(member)];
    }
    case "add-class":
      return addClass(file, change);
    case "extract-class":
      return extractClass(file, change);
    case "remove-assignment":
      return removeAssignment(file, change.at);
    case "mark-definite":
      return markDefinite(file, change.on);
    case "extend-enum":
      return extendEnum(file, change.enum.name, change.members);
    case "add-item": {
      const group = all
        .filter((other) => other.kind === "add-item")
        .filter(({ beside }) => beside.start === change.beside.start);
      return group[0] === change
        ? addItems(
            file,
            change.beside,
            group.map(({ item }) => item),
          )
        : [];
    }
    case "remove-item":
      return releasing(removeItem(file, change.at), file, imports);
    case "move-imports":
      return moveImports(file, change.at, change.names, change.module);
    case "add-decorator":
      return addDecorator(file, change.on, change.decorator);
    case "add-member": {
      // Those for one place are written together, since each would close the class's line in its own way.
      const group = all
        .filter((other) => other.kind === "add-member")
        .filter(({ on, place }) => on.start === change.on.start && place === change.place);
      const members = group.map(({ member }) => member);
      return group[0] === change ? addMembers(file, change.on, change.place, members) : [];
    }
    case "rename-decorator":
    case "remove-decorator": {
      const decorator = nodeAround(file.source, change.decorator, ts.isDecorator);
      if (!decorator) return undefined;
      const name = ts.isCallExpression(decorator.expression) ? decorator.expression.expression : decorator.expression;
      imports.release(change.kind === "remove-decorator" ? decorator : name);
      return [
        change.kind === "remove-decorator"
          ? removeDecorator(decorator)
          : replaceNode(name, file.nameOf(change.to, "value")),
      ];
    }
  }
}

/** Lets go of the names that the edits write over and do not write again. */
function releasing(edits: TextEdit[] | undefined, { source }: Printer, imports: Imports): TextEdit[] | undefined {
  for (const { at, text } of edits ?? []) {
    const visit = (node: ts.Node): void => {
      if (node.end <= at.start || node.getStart() >= at.end) return;
      if (ts.isIdentifier(node) && !text.includes(node.text)) imports.release(node);
      node.forEachChild(visit);
    };
    visit(source);
  }
  return edits;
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
