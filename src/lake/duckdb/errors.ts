import { messageOf, UserError } from "../../base/errors.js";

/** Puts the faults that an operator can mend into plain words. Other errors pass through. */
export function explainDuckDBError(error: unknown, files: readonly string[]): unknown {
  const message = messageOf(error);
  const cause = { cause: error };
  if (/No space left on device|Disk quota exceeded|File too large/i.test(message)) {
    return new UserError("LAKE_ERROR", "Cannot write to the lake: the disk is full. Free some space.", cause);
  }
  if (/Permission denied|Read-only file system/i.test(message)) {
    return new UserError("LAKE_ERROR", `The lake's permissions are in the way. ${message.split("\n")[0]}`, cause);
  }
  if (/Out of Memory Error/.test(message)) {
    const advice = "Ask for a shorter range, or raise `lake.memoryMb`.";
    return new UserError("LIMIT_EXCEEDED", `The query needs more memory than it may use. ${advice}`, cause);
  }
  const file = files.find((path) => message.includes(path.slice(path.lastIndexOf("/") + 1)));
  const damaged = /magic bytes|too small to be a Parquet|TProtocolException|ZSTD|Invalid data|corrupt/i.test(message);
  if (!file && !(damaged && files.length > 0)) return error;
  const subject = file ? `The data file ${file}` : "A data file";
  const fault = /No files found|No such file/.test(message) ? "missing" : `damaged (${message.split("\n")[0]})`;
  const advice = "Restore it from a backup, or run `movelake verify` to see what it held.";
  return new UserError("LAKE_ERROR", `${subject} is ${fault}. ${advice}`, cause);
}
