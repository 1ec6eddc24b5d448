/**
 * Caches that know what they depend on. A derived value records every input and derived value that it reads,
 * and is computed again only when one of those has really changed. A write marks all that may depend on it, so that
 * the rest is not even looked at.
 */
import { deepEqual } from "./equal";

interface Cell<V = unknown> {
  value: V;
  changedAt: number;
  checkedAt: number;
  /** Most cells have one reader, and a set for each would double the graph's size. */
  readers: Cell | Set<Cell> | undefined;
  /** Undefined on inputs. */
  derivation: Derivation<V> | undefined;
}

interface Derivation<V> {
  compute(): V;
  equal(a: V, b: V): boolean;
  reads: Cell[];
  /** False before the first run, and after one that threw. */
  hasValue: boolean;
  /** Set when something that it reads may have changed. Its readers are then in doubt too. */
  inDoubt: boolean;
  running: boolean;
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
        const derivation = {
          compute: () => compute(argument),
          equal,
          reads: [],
          hasValue: false,
          inDoubt: false,
          running: false,
        };
        cells.set(id, (cell = { value: undefined as V, changedAt: -1, checkedAt: -1, readers: undefined, derivation }));
      }
      return this.read(cell);
    };
  }

  private newCell<V>(value: V): Cell<V> {
    return { value, changedAt: this.revision, checkedAt: this.revision, readers: undefined, derivation: undefined };
  }

  private write<V>(cell: Cell<V>, value: V): void {
    if (deepEqual(cell.value, value)) return;
    cell.value = value;
    cell.changedAt = ++this.revision;
    doubtReadersOf(cell);
  }

  private read<V>(cell: Cell<V>): V {
    // Recorded first, so that a reader that survives an exception still depends on the cell that threw.
    this.reading?.add(cell);
    this.refresh(cell);
    return cell.value;
  }

  private refresh(cell: Cell): void {
    const { derivation } = cell;
    if (!derivation || (derivation.hasValue && !derivation.inDoubt)) return;
    if (derivation.running) throw new Error("A cached value depends on itself.");
    derivation.running = true;
    try {
      if (!derivation.hasValue || derivation.reads.some((read) => this.changedSince(read, cell.checkedAt)))
        this.compute(cell, derivation);
      cell.checkedAt = this.revision;
    } finally {
      derivation.running = derivation.inDoubt = false;
    }
  }

  private compute(cell: Cell, derivation: Derivation<unknown>): void {
    const outer = this.reading;
    const reads = (this.reading = new Set());
    const { hasValue } = derivation;
    derivation.hasValue = false;
    try {
      const value = derivation.compute();
      if (!hasValue || !derivation.equal(cell.value, value)) {
        cell.value = value;
        cell.changedAt = this.revision;
      }
      derivation.hasValue = true;
    } finally {
      // After a throw too, since whoever caught it must hear of the change that mends it.
      this.reading = outer;
      for (const read of derivation.reads) if (!reads.has(read)) removeReader(read, cell);
      for (const read of reads) addReader(read, cell);
      derivation.reads = [...reads];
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

function addReader(cell: Cell, reader: Cell): void {
  const { readers } = cell;
  if (readers instanceof Set) readers.add(reader);
  else cell.readers = readers && readers !== reader ? new Set([readers, reader]) : reader;
}

function removeReader(cell: Cell, reader: Cell): void {
  if (cell.readers instanceof Set) cell.readers.delete(reader);
  else if (cell.readers === reader) cell.readers = undefined;
}

function doubtReadersOf(changed: Cell): void {
  const pending = [changed];
  const doubt = (reader: Cell): void => {
    if (!reader.derivation!.inDoubt) pending.push(reader);
    reader.derivation!.inDoubt = true;
  };
  for (let cell = pending.pop(); cell; cell = pending.pop()) {
    if (cell.readers instanceof Set) cell.readers.forEach(doubt);
    else if (cell.readers) doubt(cell.readers);
  }
}
