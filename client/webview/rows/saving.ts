import { useRef, useState } from "preact/hooks";
import type { RowChange, RowOutcome, RowPlan } from "../../../server/src/protocol";
import type { Place } from "../../src/rows/api";
import { api } from "./reads";

interface State {
  review?: { change: RowChange; plan: Extract<RowPlan, { id: string }> };
  running?: boolean;
  problems?: ReadonlyMap<string, string>;
  /** Changes each time that problems are found, and not as they are mended. */
  refused?: number;
  error?: string;
}

export interface Saving extends State {
  propose(change: RowChange): Promise<void>;
  run(): Promise<void>;
  /** Drops the SQL, which an edit outdates, and the problems of these columns. */
  withdraw(columns?: string[]): void;
}

/** From a change to its SQL, and from that to its outcome. It never touches what was typed. */
export function useSaving(place: Place, onOutcome: (outcome: RowOutcome, change: RowChange) => void): Saving {
  const [state, setState] = useState<State>({});
  const latest = useRef(0);
  return {
    ...state,
    async propose(change) {
      const turn = ++latest.current;
      const next = await api.plan({ place, change }).then(
        (plan): State =>
          "problems" in plan
            ? { refused: turn, problems: new Map(plan.problems.map(({ column, message }) => [column, message])) }
            : { review: { change, plan } },
        ({ message }: Error) => ({ error: message }),
      );
      if (turn === latest.current) setState(next);
    },
    async run() {
      const { review } = state;
      setState({ review, running: true });
      try {
        const outcome = await api.apply(review!.plan.id);
        setState({});
        onOutcome(outcome, review!.change);
      } catch (error) {
        setState({ error: (error as Error).message });
      }
    },
    withdraw(columns = []) {
      latest.current++;
      setState(({ problems = [], error, refused }) => ({
        error,
        refused,
        problems: new Map([...problems].filter(([column]) => !columns.includes(column))),
      }));
    },
  };
}
