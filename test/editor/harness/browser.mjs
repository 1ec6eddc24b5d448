import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { node24, onPath } from "./paths.mjs";

function findChromium() {
  const installed = ["chromium", "chromium-browser", "google-chrome"].map(onPath);
  const onMac = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  return [process.env.CHROMIUM_PATH, ...installed, onMac].find((file) => file && existsSync(file));
}

/** Whether a suite that needs the browser-based VS Code has to be skipped. In CI that is a failure instead. */
export function skipsWithoutBrowser(suite) {
  const missing = [
    !findChromium() && "Chromium (apt-get install chromium, or set CHROMIUM_PATH)",
    !node24() && "Node 24",
  ].filter(Boolean);
  if (missing.length === 0) return false;
  const advice = `install ${missing.join(" and ")}.`;
  if (process.env.CI === "true") throw new Error(`Cannot run ${suite}: ${advice}`);
  process.stderr.write(`Skipped ${suite}: ${advice}\n`);
  return true;
}

export function launchBrowser() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM_PATH.");
  // Without a graphics card Chromium would emulate one, which is slower than drawing without.
  const args = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}
