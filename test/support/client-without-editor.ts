/** The extension's `Server` and the real language client, with a stand-in for VS Code that accepts any call. */
import { createRequire } from "node:module";
import { buildSync } from "esbuild";
import { Emitter } from "vscode-languageserver/node";
import { engines } from "../../package.json";

function anything(known = {}) {
  return new Proxy(function () {}, {
    get(target, key) {
      if (key === "prototype") return target.prototype;
      if (Object.hasOwn(known, key)) return known[key];
      if (key === Symbol.iterator) return function* () {};
      if (key === Symbol.toPrimitive) return () => "";
      if (key === "then") return undefined;
      return key === "length" ? 0 : anything();
    },
    apply: () => anything(),
  });
}

export function loadServerClass() {
  const { outputFiles } = buildSync({
    entryPoints: ["client/src/server.ts"],
    bundle: true,
    write: false,
    platform: "node",
    external: ["vscode"],
  });
  const message = async () => undefined;
  const vscode = anything({
    version: engines.vscode.slice(1),
    EventEmitter: Emitter,
    workspace: anything({ workspaceFolders: undefined }),
    window: anything({ showErrorMessage: message, showWarningMessage: message, showInformationMessage: message }),
  });
  const require = createRequire(import.meta.url);
  const module = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(module, (name) =>
    name === "vscode" ? vscode : require(name),
  );
  return module.exports.Server;
}
