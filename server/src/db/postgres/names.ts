export const MAX_NAME_BYTES = 63;

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** ORMs quote every name, so letter case counts. PostgreSQL cuts a long name at a whole character, without an error. */
export function foldName(name: string): string {
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(MAX_NAME_BYTES)).read);
}
