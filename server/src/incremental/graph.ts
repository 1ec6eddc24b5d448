/**
 * Caches that know what they depend on. A derived value records every input and derived value that it reads,
 * and is computed again only when one of those has really changed. A write marks all that may depend on it, so that
 * the rest is not even looked at.
 */
import { Cell, type Definition } from "./cell";
import { deepEqual } from "./equal";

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
  /** Names a kind of work before each piece of which `within` may pause. Only such a piece may catch exceptions. */
  step?: string;
}

/** Thrown to leave the work where it is. What was done stays cached, so asking again goes on from there. */
class Paused {
  constructor(readonly step: string) {}
}

/** So many revisions after its last reader left, a value is forgotten. Half-typed names leave such values behind. */
const orphanAge = 1000;

export class Graph {
  private revision = 0;
  private runs = 0;
  private reading: { run: number; cells: Cell[] } | undefined;
  private depth = 0;
  /** Until the first change, nothing needs to know its readers, and a single check never has one. */
  private unlinked: Cell[] | undefined = [];
  private readonly holding: Cell[] = [];
  private readonly orphans: { cell: Cell; since: number }[] = [];
  /**
   * While old values are held, two cells that have changed places may seem to read each other. Whatever is computed
   * after that may rest on the error, so it reads this cell, which changes once all is settled.
   */
  private readonly circle = new Cell(undefined);
  private hasMetCircle = false;
  private slice: { isOver(): boolean; done: number; inStep: boolean } | undefined;

  /** A value with at least `manyReaders` is checked before they are marked, since it seldom turns out to differ. */
  constructor(private readonly manyReaders = 16) {}

  variable<V>(initial: V): Variable<V> {
    const cell = new Cell(initial);
    return { get: () => this.read(cell), set: (value) => this.write(cell, value) };
  }

  /** Values from outside, loaded when first read. */
  inputs<V>(load: (key: string) => V): Inputs<V> {
    const cells = new Map<string, Cell<V>>();
    return {
      get: (key) => {
        let cell = cells.get(key);
        if (!cell) cells.set(key, (cell = new Cell(load(key))));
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
    const { key = String, equal = deepEqual, step } = options;
    const cells = new Map<string, Cell<V>>();
    const definition = { compute, equal, cells, step } as Definition<unknown, V>;
    return (argument) => {
      if (this.depth === 0 && this.holding.length > 0) this.settle();
      const id = key(argument);
      let cell = cells.get(id);
      if (!cell) cells.set(id, (cell = new Cell(undefined as V, definition, id, argument)));
      return this.read(cell);
    };
  }

  /** Gives the step in which `isOver` paused the reading, if it did. It is asked before each piece, but one gets done. */
  within(isOver: () => boolean, read: () => void): string | undefined {
    this.slice = { isOver, done: 0, inStep: false };
    try {
      return void read();
    } catch (error) {
      if (error instanceof Paused) return error.step;
      throw error;
    } finally {
      this.slice = undefined;
    }
  }

  private write<V>(cell: Cell<V>, value: V): void {
    if (deepEqual(cell.value, value)) return;
    cell.value = value;
    cell.changedAt = ++this.revision;
    if (cell.readIn < 0) return;
    for (const reader of this.unlinked ?? []) for (const read of reader.reads) read.addReader(reader);
    this.unlinked = undefined;
    this.forgetOrphans();
    this.doubtReadersOf(cell);
  }

  private read<V>(cell: Cell<V>): V {
    const { reading } = this;
    // Recorded first, so that a reader that survives an exception still depends on the cell that threw.
    if (reading && cell.readIn !== reading.run) {
      cell.readIn = reading.run;
      reading.cells.push(cell);
    }
    if (cell.state !== "current" && cell.definition && !cell.holding) this.refresh(cell, cell.definition);
    return cell.value;
  }

  private refresh(cell: Cell, definition: Definition): void {
    if (cell.running) {
      this.hasMetCircle ||= this.holding.length > 0;
      throw new Error("A cached value depends on itself.");
    }
    const slice = definition.step !== undefined && !this.slice?.inStep ? this.slice : undefined;
    if (slice?.isOver() && slice.done > 0) throw new Paused(definition.step!);
    if (slice) slice.inStep = true;
    cell.running = true;
    this.depth++;
    try {
      if (cell.state !== "doubtful" || cell.reads.some((read) => this.changedSince(read, cell.checkedAt)))
        this.compute(cell, definition);
      cell.state = "current";
      cell.checkedAt = this.revision;
    } finally {
      this.depth--;
      cell.running = false;
      if (slice) Object.assign(slice, { inStep: false, done: slice.done + 1 });
    }
  }

  private compute(cell: Cell, definition: Definition): void {
    const outer = this.reading;
    const reading = (this.reading = { run: ++this.runs, cells: [] as Cell[] });
    try {
      const value = definition.compute(cell.argument);
      if (this.hasMetCircle) reading.cells.push(this.circle);
      if (cell.state === "empty" || !definition.equal(cell.value, value)) {
        cell.value = value;
        cell.changedAt = this.revision;
      }
    } catch (error) {
      cell.state = error instanceof Paused && cell.state !== "empty" ? "outdated" : "empty";
      if (error instanceof Paused) reading.cells = cell.reads;
      throw error;
    } finally {
      // After a throw too, since whoever caught it must hear of the change that mends it.
      this.reading = outer;
      this.relink(cell, reading.cells);
    }
  }

  private relink(cell: Cell, reads: Cell[]): void {
    const old = cell.reads;
    cell.height = 1;
    for (const { height } of reads) if (height >= cell.height) cell.height = height + 1;
    if (old.length === reads.length && old.every((read, index) => read === reads[index])) return;
    cell.reads = reads.slice();
    if (this.unlinked) return void this.unlinked.push(cell);
    for (const read of old) read.removeReader(cell);
    for (const read of reads) read.addReader(cell);
    for (const read of old)
      if (read.definition && read.readerCount === 0) this.orphans.push({ cell: read, since: this.revision });
  }

  private changedSince(cell: Cell, revision: number): boolean {
    try {
      if (cell.state !== "current" && cell.definition && !cell.holding) this.refresh(cell, cell.definition);
    } catch (error) {
      if (error instanceof Paused) throw error;
      // The reader runs again and meets the exception itself, where it may handle it.
      return true;
    }
    return cell.changedAt > revision;
  }

  private doubtReadersOf(changed: Cell, manyReaders = this.manyReaders): void {
    const pending = [changed];
    const seenEmpty = new Set<Cell>();
    const doubt = (reader: Cell): void => {
      if (reader.state === "current") {
        reader.state = "doubtful";
        reader.holding = reader.readerCount >= manyReaders;
        (reader.holding ? this.holding : pending).push(reader);
      } else if (reader.state === "empty" && !seenEmpty.has(reader)) {
        seenEmpty.add(reader);
        pending.push(reader);
      }
    };
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      if (cell.readers instanceof Set) cell.readers.forEach(doubt);
      else if (cell.readers) doubt(cell.readers);
    }
  }

  /**
   * Checks the holding cells, the lowest first. To their readers they are like inputs: each keeps its old value until
   * its turn, and a new one is a write.
   */
  private settle(): void {
    const { holding } = this;
    const sort = (): unknown => holding.sort((a, b) => b.height - a.height);
    sort();
    while (holding.length > 0) {
      const cell = holding.at(-1)!;
      const { changedAt } = cell;
      this.revision++;
      cell.holding = false;
      try {
        this.refresh(cell, cell.definition!);
      } catch (error) {
        cell.holding = error instanceof Paused;
        if (cell.holding) throw error;
      }
      holding.pop();
      const count = holding.length;
      if (cell.changedAt !== changedAt || cell.state === "empty") this.doubtReadersOf(cell);
      if (holding.length !== count) sort();
    }
    if (!this.hasMetCircle) return;
    this.hasMetCircle = false;
    this.circle.changedAt = ++this.revision;
    this.doubtReadersOf(this.circle, Infinity);
  }

  private forgetOrphans(): void {
    const fresh = this.orphans.findIndex(({ since }) => since > this.revision - orphanAge);
    for (const { cell } of this.orphans.splice(0, fresh < 0 ? Infinity : fresh)) {
      if (cell.readerCount > 0 || cell.holding || cell.definition!.cells.get(cell.id) !== cell) continue;
      cell.definition!.cells.delete(cell.id);
      this.relink(cell, []);
    }
  }
}
