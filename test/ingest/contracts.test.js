import { TimerScheduler } from "#dist/ingest/jobs/timer-scheduler.js";
import { FileLog } from "#dist/ingest/log/file-log.js";
import { tempFolder } from "#support/lake.js";
import { logContract } from "#support/log-contract.js";
import { schedulerContract } from "#support/scheduler-contract.js";

function newLog() {
  const folder = tempFolder();
  return () => new FileLog(folder);
}

logContract("A folder of files", newLog, { sharesPartitions: false });
schedulerContract("Timers", () => new TimerScheduler());
