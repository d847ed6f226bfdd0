import { parentPort } from "node:worker_threads";
import type { ColumnValues } from "./columns.js";
import { encodeColumn } from "./pages.js";

parentPort!.on("message", (columns: ColumnValues[]) => parentPort!.postMessage(columns.map(encodeColumn)));
