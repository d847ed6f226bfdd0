const REDRAW_MS = 100;

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${["B", "kB", "MB", "GB", "TB"][power]}`;
}

/** Text from a feed stays text: its control characters can't move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Aligned columns under a header. Columns in `rightAligned` are numbers. */
export function formatTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  rightAligned: readonly boolean[] = [],
): string {
  const lines = [header, ...rows].map((cells) => cells.map(printable));
  const widths = header.map((_, column) => lines.reduce((width, cells) => Math.max(width, cells[column]!.length), 0));
  const format = (cells: readonly string[]): string =>
    cells
      .map((cell, column) => (rightAligned[column] ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!)))
      .join("  ")
      .trimEnd();
  const [first, ...rest] = lines.map(format);
  return [first, format(widths.map((width) => "-".repeat(width))), ...rest].join("\n");
}

/** Keeps one line of standard error up to date, if that is a terminal. Returns the function that clears it. */
export function showProgress(line: () => string): () => void {
  if (!process.stderr.isTTY) return () => undefined;
  const draw = (text: string): boolean =>
    process.stderr.write(`\r\x1b[K${text.slice(0, process.stderr.columns - 1 || 79)}`);
  const timer = setInterval(() => draw(line()), REDRAW_MS).unref();
  return () => {
    clearInterval(timer);
    draw("");
  };
}

/** Aborts at the first Ctrl-C or SIGTERM, so that the program can finish cleanly. A second one ends it at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const name of ["SIGINT", "SIGTERM"]) {
    process.on(name, () => {
      // Under `npm start`, one Ctrl-C arrives twice: from the terminal, and passed on by npm.
      if (firstAt !== undefined && Date.now() - firstAt > 500) process.kill(process.pid, "SIGKILL");
      firstAt ??= Date.now();
      controller.abort();
    });
  }
  return controller.signal;
}
