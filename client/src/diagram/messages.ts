/** What passes between the diagram's page and the extension. */
import type { DiagramChoices, Drawing } from "../../../server/src/protocol";

export type Scope = Pick<DiagramChoices, "around" | "depth" | "detail">;

export interface DiagramApi {
  change(scope: Scope): void;
  goToCode(target: { box: string; property?: string }): Promise<void>;
  export(nothing: null): Promise<void>;
}

export interface DiagramEvent {
  scope: Scope;
  /** Whether the answer for this scope is still to come. */
  busy: boolean;
  /** Only when it changed. After an error the last one stays. */
  drawing?: Drawing;
  error?: string;
}
