// JavaScript, like the worker that loads it, so that Node can run both without a build.
/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types are in JSDoc */

/**
 * The better-sqlite3 that is safe on this Node. Version 13 is prebuilt for every platform, but below Node-API 10 it
 * crashes the process instead of throwing, so the choice is made before anything is loaded.
 * @returns {Promise<typeof import("better-sqlite3")>}
 */
export async function loadDriver() {
  const prebuilt = Number(process.versions.napi) >= 10;
  try {
    const { default: Driver } = prebuilt ? await import("better-sqlite3") : await import("better-sqlite3-node20");
    // The native part loads on first use.
    new Driver(":memory:").close();
    return Driver;
  } catch (cause) {
    const message = prebuilt
      ? `the SQLite driver does not load on this system (${String(cause.message).split("\n")[0]})`
      : `Node ${process.versions.node} needs the optional package better-sqlite3-node20, which is missing or was not ` +
        "compiled; use Node 22.14 or later, or reinstall with optional packages and install scripts allowed, and with " +
        "Python and a C++ compiler present";
    throw new Error(message, { cause });
  }
}
