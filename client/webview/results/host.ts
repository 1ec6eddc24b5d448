import type { ResultsApi } from "../../src/sql-console/results-api";
import { remote } from "../host";

export const host = remote<ResultsApi>();
