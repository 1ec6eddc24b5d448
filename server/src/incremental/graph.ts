/**
 * Caches that know what they depend on. A derived value records every input and derived value that it reads,
 * and is computed again only when one of those has really changed.
 */
import { deepEqual } from "./equal";

interface Cell<V = unknown> {
  value: V;
  changedAt: number;
  checkedAt: number;
  /** Absent on inputs. */
  derivation?: { compute(): V; equal(a: V, b: V): boolean; reads?: Cell[]; running: boolean };
}

export interface Inputs<V> {
  get(key: string): V;
  /** Loads a value again, if anything ever read it. */
  reload(key: string): void;
  keys(): string[];
}

export interface Variable<V> {
  get(): V;
  set(value: V): void;
}

export interface DerivedOptions<K, V> {
  key?: (argument: K) => string;
  /** An equal result keeps its identity and leaves dependents alone. Deep equality by default. */
  equal?: (a: V, b: V) => boolean;
}

export class Graph {
  private revision = 0;
  private reading: Set<Cell> | undefined;

  variable<V>(initial: V): Variable<V> {
    const cell = this.newCell(initial);
    return { get: () => this.read(cell), set: (value) => this.write(cell, value) };
  }

  /** Values from outside, loaded when first read. */
  inputs<V>(load: (key: string) => V): Inputs<V> {
    const cells = new Map<string, Cell<V>>();
    return {
      get: (key) => {
        let cell = cells.get(key);
        if (!cell) cells.set(key, (cell = this.newCell(load(key))));
        return this.read(cell);
      },
      reload: (key) => {
        const cell = cells.get(key);
        if (cell) this.write(cell, load(key));
      },
      keys: () => [...cells.keys()],
    };
  }

  /** `compute` must not depend on its own result, however indirectly. */
  derived<K, V>(compute: (argument: K) => V, options: DerivedOptions<K, V> = {}): (argument: K) => V {
    const { key = String, equal = deepEqual } = options;
    const cells = new Map<string, Cell<V>>();
    return (argument) => {
      const id = key(argument);
      let cell = cells.get(id);
      if (!cell) {
        const derivation = { compute: () => compute(argument), equal, running: false };
        cells.set(id, (cell = { value: undefined as V, changedAt: -1, checkedAt: -1, derivation }));
      }
      return this.read(cell);
    };
  }

  private newCell<V>(value: V): Cell<V> {
    return { value, changedAt: this.revision, checkedAt: this.revision };
  }

  private write<V>(cell: Cell<V>, value: V): void {
    if (deepEqual(cell.value, value)) return;
    cell.value = value;
    cell.changedAt = ++this.revision;
  }

  private read<V>(cell: Cell<V>): V {
    // Recorded first, so that a reader that survives an exception still depends on the cell that threw.
    this.reading?.add(cell);
    this.refresh(cell);
    return cell.value;
  }

  private refresh(cell: Cell): void {
    const { derivation } = cell;
    if (!derivation || cell.checkedAt === this.revision) return;
    if (derivation.running) throw new Error("A cached value depends on itself.");
    const outer = this.reading;
    derivation.running = true;
    try {
      if (!derivation.reads || derivation.reads.some((read) => this.changedSince(read, cell.checkedAt))) {
        const first = !derivation.reads;
        const reads = (this.reading = new Set());
        derivation.reads = undefined;
        const value = derivation.compute();
        derivation.reads = [...reads];
        if (first || !derivation.equal(cell.value, value)) {
          cell.value = value;
          cell.changedAt = this.revision;
        }
      }
      cell.checkedAt = this.revision;
    } finally {
      derivation.running = false;
      this.reading = outer;
    }
  }

  private changedSince(cell: Cell, revision: number): boolean {
    try {
      this.refresh(cell);
    } catch {
      // The reader runs again and meets the exception itself, where it may handle it.
      return true;
    }
    return cell.changedAt > revision;
  }
}
