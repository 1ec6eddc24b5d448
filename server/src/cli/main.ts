import { ExitCode } from "./exit-code";
import { run } from "./program";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early, which is no failure.
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: Cannot write the output: ${error.message}\n`, () => process.exit(ExitCode.failed));
});

// Setting the code rather than exiting lets a pipe drain.
void run(process.argv).then((code) => (process.exitCode = code));
