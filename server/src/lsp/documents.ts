import type {
  Location,
  Position,
  Range,
  TextDocumentContentChangeEvent,
  TextDocumentItem,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../model/span";
import type { Workspace } from "../workspace/api";
import { fileOf, uriOf } from "./uris";

/** Hands the editor's buffers to the engine, and turns the engine's offsets into the editor's positions. */
export class Documents {
  private readonly buffers = new Map<string, TextDocument>();
  private readonly stamps = new Map<string, number>();
  private lastStamp = 0;
  /** Findings come file by file, so keeping one closed file's line table saves nearly all the scanning. */
  private lastClosed?: TextDocument;

  constructor(private readonly workspace: Workspace) {}

  open(file: string, { uri, languageId, version, text }: TextDocumentItem): void {
    this.buffers.set(file, TextDocument.create(uri, languageId, version, text));
    this.stamps.set(file, ++this.lastStamp);
    this.workspace.setDocument(file, text);
  }

  edit(file: string, changes: TextDocumentContentChangeEvent[], version: number): void {
    const buffer = this.buffers.get(file);
    if (!buffer) return;
    this.stamps.set(file, ++this.lastStamp);
    this.workspace.setDocument(file, TextDocument.update(buffer, changes, version).getText());
  }

  close(file: string): void {
    this.buffers.delete(file);
    this.stamps.delete(file);
    this.workspace.setDocument(file, undefined);
  }

  openFiles(): string[] {
    return [...this.buffers.keys()];
  }

  /** Editors differ in what they escape, so an open file keeps the spelling that it came with. */
  uriOf(file: string): string {
    return this.buffers.get(file)?.uri ?? uriOf(file);
  }

  versionOf(file: string): number | undefined {
    return this.buffers.get(file)?.version;
  }

  /** Differs after each edit, and unlike the version also for a file that was closed and opened again. */
  stampOf(file: string): number | undefined {
    return this.stamps.get(file);
  }

  rangeOf({ file, start, end }: Span): Range {
    const document = this.documentOf(file);
    return { start: document.positionAt(start), end: document.positionAt(end) };
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.file), range: this.rangeOf(span) };
  }

  spanOf(file: string, { start, end }: Range): Span {
    const document = this.documentOf(file);
    return { file, start: document.offsetAt(start), end: document.offsetAt(end) };
  }

  /** Undefined in a document that is not on disk. */
  cursorAt(uri: string, position: Position): Span | undefined {
    const file = fileOf(uri);
    return file === undefined ? undefined : this.spanOf(file, { start: position, end: position });
  }

  private documentOf(file: string): TextDocument {
    const buffer = this.buffers.get(file);
    if (buffer) return buffer;
    const text = this.workspace.textOf(file) ?? "";
    if (this.lastClosed?.getText() !== text) this.lastClosed = TextDocument.create(uriOf(file), "", 0, text);
    return this.lastClosed;
  }
}
