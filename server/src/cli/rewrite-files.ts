import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import path from "node:path";
import { decode, encodeLike } from "../workspace/decode";
import { displayPath } from "./terminal";

export interface Rewrite {
  file: string;
  /** The text that `after` was worked out from. */
  before: string;
  after: string;
}

/** Keeps each file's encoding, permissions and symbolic links. None is replaced until all are on disk beside their own. */
export function rewriteTogether(rewrites: Rewrite[], verb = "fix"): void {
  const staged: { temporary: string; target: string }[] = [];
  try {
    for (const rewrite of rewrites) {
      try {
        const target = fs.realpathSync(rewrite.file);
        const temporary = path.join(path.dirname(target), `.entity-lens-${randomUUID()}`);
        const bytes = bytesFor(rewrite);
        staged.push({ temporary, target });
        writeLike(target, temporary, bytes);
      } catch (cause) {
        const reason = (cause as Error).message;
        throw new Error(`Cannot ${verb} ${displayPath(rewrite.file)}: ${reason}. Nothing was written.`, { cause });
      }
    }
    for (const { temporary, target } of staged) fs.renameSync(temporary, target);
  } finally {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
  }
}

function bytesFor({ file, before, after }: Rewrite): Buffer {
  const original = fs.readFileSync(file);
  if (decode(original) !== before) throw new Error("it changed while it was being read");
  if (!encodeLike(original, before)?.equals(original)) throw new Error("it has bytes that are not valid text");
  const bytes = encodeLike(original, after);
  if (!bytes) throw new Error("its encoding lacks a character that the new text needs");
  return bytes;
}

function writeLike(target: string, temporary: string, bytes: Buffer): void {
  const { mode, uid, gid } = fs.statSync(target);
  // A rename would get past a file's own permissions.
  if ((mode & 0o222) === 0) throw new Error("it is read-only");
  fs.accessSync(target, fs.constants.W_OK);
  fs.writeFileSync(temporary, bytes, { flag: "wx", mode, flush: true });
  // As in a container that runs as root on a mounted project.
  if (process.getuid?.() === 0) fs.chownSync(temporary, uid, gid);
  fs.chmodSync(temporary, mode);
}
