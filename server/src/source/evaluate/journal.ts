/** Runs both sides of a choice that is made at run time, and merges what each changed. */
import type { Unknown } from "../../model/unknown";

/** Anything that evaluated code can change. Its value is replaced, never altered. */
export interface Slot<T> {
  value: T;
  /** Zero for what belongs to a module, and so outlives every call. */
  born: number;
  merge(a: T, b: T, condition: Unknown): T;
}

interface Branch {
  startedAt: number;
  before: Map<Slot<unknown>, unknown>;
}

export class Journal {
  private clock = 0;
  private branch: Branch | undefined;
  private inModule = false;

  slot<T>(value: T, merge: Slot<T>["merge"]): Slot<T> {
    return { value, born: this.inModule ? 0 : ++this.clock, merge };
  }

  write<T>(slot: Slot<T>, value: T): void {
    const { branch } = this;
    if (branch && slot.born <= branch.startedAt && !branch.before.has(slot)) branch.before.set(slot, slot.value);
    slot.value = value;
  }

  /** A module's code ran before whichever branch happens to need it first. */
  atModuleLevel<T>(run: () => T): T {
    const { branch, inModule } = this;
    this.branch = undefined;
    this.inModule = true;
    try {
      return run();
    } finally {
      this.branch = branch;
      this.inModule = inModule;
    }
  }

  /** Runs each side from the same state. What a side changed is dropped unless its result `survives`. */
  fork<T>(condition: Unknown, sides: (() => T)[], survives: (result: T) => boolean = () => true): T[] {
    const outcomes = sides.map((side) => this.runAndUndo(side));
    const alive = outcomes.filter(({ result }) => survives(result));
    for (const slot of new Set(alive.flatMap(({ after }) => [...after.keys()]))) {
      const values = alive.map(({ after }) => (after.has(slot) ? after.get(slot) : slot.value));
      this.write(
        slot,
        values.reduce((a, b) => (a === b ? a : slot.merge(a, b, condition))),
      );
    }
    return outcomes.map(({ result }) => result);
  }

  private runAndUndo<T>(side: () => T): { result: T; after: Map<Slot<unknown>, unknown> } {
    const { branch: outer, inModule } = this;
    const branch: Branch = { startedAt: this.clock, before: new Map() };
    const after = new Map<Slot<unknown>, unknown>();
    this.branch = branch;
    // What a side makes is its own, and must not be undone with the rest.
    this.inModule = false;
    try {
      return { result: side(), after };
    } finally {
      for (const [slot, value] of branch.before) {
        after.set(slot, slot.value);
        slot.value = value;
      }
      this.branch = outer;
      this.inModule = inModule;
    }
  }
}
