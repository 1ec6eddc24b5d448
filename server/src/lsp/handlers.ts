import type { CancellationToken } from "vscode-languageserver/node";
import type { Params, Requests, Result } from "../protocol";
import type { Project } from "./project";

export type Handlers<Methods extends keyof Requests = keyof Requests> = {
  [M in Methods]: (project: Project, params: Params<M>, token: CancellationToken) => Result<M> | Promise<Result<M>>;
};
