import { defaultConventions, type Conventions } from "../model/conventions";
import type { Engine } from "./engine";

/** What new files in a folder should look like. The folder need not exist. */
export function conventionsIn(_folder: string, _engine: Engine): Conventions {
  return defaultConventions;
}
