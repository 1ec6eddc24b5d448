import type { Problem } from "../model/finding";
import { formatPlace, type Locate } from "./locations";

export function describeProblem({ at, blocking, message }: Problem, locate: Locate): string {
  const place = at ? `${formatPlace(locate(at))}: ` : "";
  return `${place}${blocking ? "error" : "warning"}: ${message}`;
}
