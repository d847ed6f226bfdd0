import { type Config, feedConfig, maxPayloadBytes } from "../config/config.js";
import { formatNamed } from "../feeds/registry.js";
import { type ImportSummary, importInputs } from "../ingest/files/import.js";
import { totalBytes, walkInputs } from "../ingest/files/walk.js";
import { Tally } from "../ingest/sink/intake.js";
import type { Lake } from "../lake/lake.js";
import { type ReadingOptions, readingFrom } from "./options.js";
import { formatBytes, formatCount, printable, showProgress } from "./terminal.js";

const MAX_FAILURES_SHOWN = 20;

/** Imports paths, showing progress on a terminal, and says on standard error which files failed and why. */
export async function importPaths(
  lake: Lake,
  config: Config,
  paths: readonly string[],
  options: ReadingOptions & { feed: string; signal: AbortSignal },
): Promise<ImportSummary> {
  const total = process.stderr.isTTY ? await totalBytes(paths) : 0;
  const tally = new Tally();
  let done = 0;
  const clearProgress = showProgress(() => {
    const share = total > 0 ? `${Math.floor((100 * done) / total)}% of ${formatBytes(total)}, ` : "";
    return `Reading: ${share}${formatCount(tally.rowCount)} rows`;
  });
  const items = walkInputs(paths, {
    maxPayloadBytes: maxPayloadBytes(config),
    onBytes: (bytes) => {
      done += bytes;
    },
  });
  const summary = await importInputs(lake, items, {
    feed: options.feed,
    format: options.format === undefined ? undefined : formatNamed(options.format),
    reading: readingFrom(options, feedConfig(config, options.feed)?.reading),
    secrets: config.secrets,
    signal: options.signal,
    tally,
  }).finally(clearProgress);

  const { failures } = summary;
  for (const { name, message } of failures.slice(0, MAX_FAILURES_SHOWN))
    console.error(printable(`${name}: ${message}`));
  if (failures.length > MAX_FAILURES_SHOWN)
    console.error(`…and ${failures.length - MAX_FAILURES_SHOWN} more files failed.`);
  if (failures.length > 0 || options.signal.aborted) process.exitCode = 1;
  return summary;
}
