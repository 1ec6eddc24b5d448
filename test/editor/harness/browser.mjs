import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { node24, onPath } from "./paths.mjs";

function findChromium() {
  // The headless shell has no window of its own to start and draw.
  const installed = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"].map(onPath);
  const onMac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  return [process.env.CHROMIUM_PATH, ...installed, onMac].find((file) => file && existsSync(file));
}

/** Whether a suite that needs the browser-based VS Code has to be skipped. In CI that is a failure instead. */
export function skipsWithoutBrowser(suite) {
  const missing = [
    !findChromium() && "Chromium (apt-get install chromium-headless-shell, or set CHROMIUM_PATH)",
    !node24() && "Node 24",
  ].filter(Boolean);
  if (missing.length === 0) return false;
  const advice = `install ${missing.join(" and ")}.`;
  if (process.env.CI === "true") throw new Error(`Cannot run ${suite}: ${advice}`);
  process.stderr.write(`Skipped ${suite}: ${advice}\n`);
  return true;
}

/** Compressing the workbench's script takes the server far longer than sending it whole. */
export const uncompressed = { extraHTTPHeaders: { "accept-encoding": "identity" } };

export function launchBrowser() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM_PATH.");
  const args = [
    // Without a graphics card Chromium would emulate one, which is slower than drawing without.
    "--disable-gpu",
    // A window closes before optimising its code has paid off.
    "--js-flags=--no-turbofan --no-maglev --no-wasm-tier-up --no-wasm-dynamic-tiering --no-flush-bytecode --min-semi-space-size=64",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ];
  return chromium.launch({ executablePath, args });
}
