/** What the user allows: trust, consent, writing, and the passwords that they gave. */
import { dialectForUrl } from "../../db/dialects";
import type { ConnectionSecrets } from "../../protocol";
import type { ConnectionSummary, WorkspaceOptions } from "../api";
import type { ConnectionChoice } from "./choice";
import { addressOf, withSecrets } from "./urls";

export interface NamedConnection extends ConnectionChoice {
  id: string;
}

export class ConnectionRights {
  trusted: boolean;
  consents = new Map<string, boolean>();
  writable = new Set<string>();
  secrets = new Map<string, ConnectionSecrets>();
  private readonly configNeedsConsent: boolean;

  constructor({ trusted, configNeedsConsent = false }: WorkspaceOptions) {
    this.trusted = trusted;
    this.configNeedsConsent = configNeedsConsent;
  }

  /** A `.env` file may point at production, so a server that was only discovered is never opened unasked. */
  consentFor({ id, url, source }: NamedConnection): ConnectionSummary["consent"] {
    const answer = this.consents.get(id) ?? this.consents.get(addressOf(url));
    if (answer === false) return "refused";
    const isNeeded = source === "discovered" || (source === "config" && this.configNeedsConsent);
    if (dialectForUrl(url).local || !isNeeded) return undefined;
    return answer ? "given" : "unasked";
  }

  mayOpen(connection: NamedConnection): boolean {
    return this.trusted && (this.consentFor(connection) ?? "given") === "given";
  }

  mayWrite(connection: NamedConnection): boolean {
    return this.writable.has(connection.id) && this.mayOpen(connection);
  }

  /** The URL to open it with. */
  loginOf({ id, url }: NamedConnection): string {
    return withSecrets(url, this.secrets.get(id));
  }

  requireTrust(): void {
    if (!this.trusted) throw new Error("Databases stay closed until you trust this workspace.");
  }
}
