/** The nodes of the graph, and the links that lead from each to those that read it. */

export interface Definition<K = unknown, V = unknown> {
  compute(argument: K): V;
  equal(a: V, b: V): boolean;
  cells: Map<string, Cell<V>>;
  step: string | undefined;
}

const none: Cell[] = [];

export class Cell<V = unknown> {
  changedAt = -1;
  checkedAt = -1;
  /** Most cells have one reader, and a set for each would double the graph's size. */
  readers: Cell | Set<Cell> | undefined = undefined;
  reads = none;
  /** One more than the highest of its reads. */
  height = 0;
  /** The computation that read it last, so that reading it again adds nothing. */
  readIn = -1;
  /**
   * `empty` is before the first run and after one that threw. `doubtful` may have changed, and so may its readers.
   * `outdated` has, but was paused before it got a new value.
   */
  state: "empty" | "current" | "doubtful" | "outdated" = "empty";
  running = false;
  /** Whether it keeps its doubt from its readers until the graph next settles. */
  holding = false;

  constructor(
    public value: V,
    /** Undefined on inputs. */
    readonly definition?: Definition<unknown, V>,
    readonly id = "",
    readonly argument?: unknown,
  ) {}

  addReader(reader: Cell): void {
    const { readers } = this;
    if (readers instanceof Set) readers.add(reader);
    else this.readers = readers && readers !== reader ? new Set([readers, reader]) : reader;
  }

  removeReader(reader: Cell): void {
    if (this.readers instanceof Set) this.readers.delete(reader);
    else if (this.readers === reader) this.readers = undefined;
  }

  get readerCount(): number {
    return this.readers instanceof Set ? this.readers.size : this.readers ? 1 : 0;
  }
}
