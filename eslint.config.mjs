import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** What each folder of the server may import. Every arrow points toward `model`. */
const layers = {
  model: [],
  incremental: [],
  flow: ["model"],
  source: ["model", "incremental"],
  db: ["model"],
  diff: ["model", "db"],
  orm: ["model", "flow", "incremental", "source", "db"],
  rules: ["model", "flow", "orm", "db", "diff", "generate"],
  generate: ["model", "orm", "db", "diff"],
  assist: ["model", "flow", "source", "orm", "db", "diff", "rules", "generate"],
  migrate: ["model", "orm", "db", "diff"],
  rows: ["model", "orm", "db", "diff", "generate"],
  sql: ["model", "db", "diff"],
  diagram: ["model", "orm", "db", "diff"],
  workspace: [
    "model",
    "flow",
    "incremental",
    "source",
    "db",
    "diff",
    "orm",
    "rules",
    "generate",
    "migrate",
    "assist",
    "rows",
    "sql",
    "diagram",
  ],
  lsp: ["model", "workspace"],
  cli: ["model", "workspace", "lsp"],
};

/** Packages that one folder alone may know. */
const packageOwners = {
  "ts-morph": "source",
  "vscode-languageserver": "lsp",
  "better-sqlite3": "db",
  elkjs: "diagram",
  pg: "db",
  mysql2: "db",
};

/** The folders under `orm` that each know one ORM. */
const orms = ["typeorm", "mikro-orm"];

function restrict(folder, patterns) {
  return { files: [`server/src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function layerPatterns(layer) {
  const allowed = layers[layer];
  const forbidden = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  const packages = Object.keys(packageOwners).filter((name) => packageOwners[name] !== layer);
  return [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: `${layer}/ may import: ${allowed.join(", ")}.` },
    { regex: `^(vscode|${packages.join("|")})(/|$)`, message: `This package does not belong in ${layer}/.` },
  ];
}

/** Repeats the layer's patterns, since a later setting of a rule replaces an earlier one. */
function ormPatterns(orm) {
  const others = orms.filter((other) => other !== orm);
  const message = "What two ORMs share belongs in orm/, outside their folders.";
  return [...layerPatterns("orm"), { regex: `^\\..*/(${others.join("|")})(/|$)`, message }];
}

export default defineConfig(
  globalIgnores(["**/dist/", "**/.vscode-test/"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["client/**", "server/src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  Object.keys(layers).map((layer) => restrict(layer, layerPatterns(layer))),
  orms.map((orm) => restrict(`orm/${orm}`, ormPatterns(orm))),
  {
    files: ["client/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "server/src/(?!protocol$)", message: "The client imports only the protocol." }] },
      ],
    },
  },
);
