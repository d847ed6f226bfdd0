import { writeSync } from "node:fs";
import { type Logger, pino } from "pino";

export type { Logger };

export interface LogSettings {
  level: "debug" | "info" | "warn" | "error" | "silent";
  format: "text" | "json";
}

export const silentLogger: Logger = pino({ level: "silent" });

function asText(line: string): string {
  const { level, time, msg, ...fields } = JSON.parse(line) as Record<string, unknown>;
  const details = Object.entries(fields).map(([name, value]) => ` ${name}=${JSON.stringify(value)}`);
  return `${String(time).slice(11, 19)} ${String(level).padEnd(5)} ${String(msg)}${details.join("")}\n`;
}

/** Logs to standard error, from any thread. */
export function createLogger({ level, format }: LogSettings): Logger {
  const write = (line: string): void => {
    try {
      writeSync(2, format === "json" ? line : asText(line));
    } catch {
      // A closed pipe or a full disk under the log must not stop the recording.
    }
  };
  return pino(
    { level, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (name) => ({ level: name }) } },
    { write },
  );
}
