import type { ExtensionContext } from "vscode";
import type { ConnectionDraft, EditorState } from "../../../server/src/protocol";
import { Consents } from "./consents";
import { Passwords } from "./passwords";
import { SavedConnections } from "./saved-connections";

/** All that the user has decided about this workspace's connections. */
export class ConnectionStore {
  readonly saved: SavedConnections;
  readonly consents: Consents;
  readonly passwords: Passwords;
  readonly writable = new Set<string>();

  constructor({ workspaceState, secrets }: Pick<ExtensionContext, "workspaceState" | "secrets">) {
    this.saved = new SavedConnections(workspaceState);
    this.consents = new Consents(workspaceState);
    this.passwords = new Passwords(workspaceState, secrets);
  }

  /** One whose password is still in a locked keyring stays closed, rather than fail a login or hold up the server. */
  state(): Pick<EditorState, "savedConnections" | "consents" | "secrets" | "writable"> {
    return {
      savedConnections: this.saved.list(),
      consents: { ...this.consents.all(), ...Object.fromEntries(this.passwords.awaited().map((id) => [id, false])) },
      secrets: this.passwords.all(),
      writable: [...this.writable],
    };
  }

  /** It starts connected and read-only. An edit that changes the address leaves nothing under the former one. */
  async save({ id, url, secrets }: ConnectionDraft, units: string[], formerId = id): Promise<void> {
    await this.passwords.set(id, secrets);
    await this.saved.save({ id, url, units }, formerId);
    await this.consents.set(id, undefined);
    this.writable.delete(id);
    if (formerId !== id) await this.remove(formerId);
  }

  async remove(id: string): Promise<void> {
    await this.passwords.set(id, {});
    await this.saved.remove(id);
    await this.consents.set(id, undefined);
    this.writable.delete(id);
  }
}
