import * as fs from "node:fs";
import { decode, encodeLike } from "../workspace/files/decode";
import { putInPlace, removeAll, temporaryBeside, type StagedFile } from "./put-in-place";
import { displayPath } from "./terminal";

export interface Rewrite {
  file: string;
  /** The text that `after` was worked out from. */
  before: string;
  after: string;
}

/**
 * Keeps each file's encoding, permissions and symbolic links. None is replaced until all are on disk beside their own.
 * `others` go in place with them, or not at all.
 */
export function rewriteTogether(rewrites: Rewrite[], verb = "fix", others: StagedFile[] = []): void {
  const staged: StagedFile[] = [];
  try {
    for (const rewrite of rewrites) {
      try {
        const target = fs.realpathSync(rewrite.file);
        const temporary = temporaryBeside(target);
        const bytes = bytesFor(rewrite);
        staged.push({ temporary, target });
        writeLike(target, temporary, bytes);
      } catch (cause) {
        const reason = (cause as Error).message;
        throw new Error(`Cannot ${verb} ${displayPath(rewrite.file)}: ${reason}. Nothing was written.`, { cause });
      }
    }
    putInPlace([...others, ...staged]);
  } finally {
    removeAll(staged.map(({ temporary }) => temporary));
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
