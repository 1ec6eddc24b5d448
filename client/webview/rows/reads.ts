import { useEffect, useId, useState } from "preact/hooks";
import type { RowsApi } from "../../src/rows/api";
import { remote } from "../host";

export const api = remote<RowsApi>();

export interface Reading<T> {
  /** The last answer, which may be to an earlier question unless it is `fresh`. */
  value?: T;
  fresh: boolean;
  error?: string;
  busy: boolean;
  cancel(): void;
}

/** Asks whenever `question` changes as data. What is superseded or no longer shown is cancelled in the database. */
export function useRead<T>(question: unknown, ask: (lane: string) => Promise<T>, delayMs = 0): Reading<T> {
  const lane = useId();
  const key = JSON.stringify(question);
  const [last, setLast] = useState<{ key?: string; value?: T; error?: string }>({});
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(() => {
      ask(lane).then(
        (value) => wanted && setLast({ key, value }),
        ({ message }: Error) => wanted && setLast(({ value }) => ({ key, value, error: message })),
      );
    }, delayMs);
    return () => {
      wanted = false;
      clearTimeout(timer);
      void api.cancel(lane);
    };
  }, [key]);
  const busy = last.key !== key;
  const error = busy ? undefined : last.error;
  return { value: last.value, fresh: !busy && error === undefined, error, busy, cancel: () => void api.cancel(lane) };
}

export function amount(count: number): string {
  return count.toLocaleString("en");
}
