import { createConnection } from "vscode-languageserver/node";
import { serve } from "./server";

// The transport comes from the command line, where the VS Code client puts it.
serve(createConnection());
