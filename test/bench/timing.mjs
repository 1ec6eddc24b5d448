export async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

export async function samplesOf(count, action) {
  const times = [];
  for (let run = 0; run < count; run++) times.push(await timed(() => action(run)));
  return times;
}

export function percentile(times, share) {
  return times.toSorted((a, b) => a - b)[Math.min(Math.floor(times.length * share), times.length - 1)];
}

export function duration(ms) {
  return ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

export function spread(times) {
  const [least, median, most] = [0, 0.5, 1].map((share) => duration(percentile(times, share)));
  return times.length === 1 ? median : `${median} (${least} to ${most})`;
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = widths.map((width) => "-".repeat(width));
  for (const row of rows.toSpliced(1, 0, line))
    console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
}
