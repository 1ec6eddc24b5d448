import { readFile } from "node:fs/promises";
import { Failure } from "./failures";
import type { TlsSettings } from "./options";

export interface Tls {
  /** As Node's `tls.connect` takes them. */
  options: { rejectUnauthorized: boolean; ca?: string; cert?: string; key?: string; passphrase?: string };
  checksHostName: boolean;
}

export async function loadTls({ mode, caFile, certificateFile, keyFile, passphrase }: TlsSettings): Promise<Tls> {
  const options = {
    rejectUnauthorized: mode === "verify-ca" || mode === "verify-full",
    ca: await readPem(caFile),
    cert: await readPem(certificateFile),
    // One file may hold both.
    key: await readPem(keyFile ?? certificateFile),
    passphrase,
  };
  // Anyone can get a certificate from the system's authorities, so without the name they prove nothing.
  return { options, checksHostName: mode === "verify-full" || (mode === "verify-ca" && caFile === undefined) };
}

async function readPem(file: string | undefined): Promise<string | undefined> {
  if (file === undefined) return undefined;
  const text = await readFile(file, "utf8").catch(({ code }: NodeJS.ErrnoException) => {
    throw new Failure(`the TLS file ${file} ${code === "ENOENT" ? "does not exist" : `cannot be opened (${code})`}`);
  });
  if (!text.includes("-----BEGIN ")) throw new Failure(`the TLS file ${file} is not in PEM form`);
  return text;
}
