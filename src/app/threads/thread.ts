import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { type ErrorCode, messageOf, UserError } from "../../base/errors.js";
import type { Stop } from "../../base/lifecycle.js";

type FromThread<Message> =
  | { kind: "started" }
  | { kind: "message"; message: Message }
  | { kind: "failed"; code: ErrorCode | undefined; text: string };

export interface ThreadHooks<Message> {
  onMessage?(message: Message): void;
  /** Called when a thread that had started ends without being told to. */
  onCrash(error: unknown): void;
}

/** Starts a module that calls `runAsThread`. Resolves once it has started, and rejects with its error if it can't. */
export async function startThread<Message>(module: URL, data: unknown, hooks: ThreadHooks<Message>): Promise<Stop> {
  // Decoding makes many short-lived rows, which a larger nursery spares from being copied.
  const worker = new Worker(module, { workerData: data, resourceLimits: { maxYoungGenerationSizeMb: 96 } });
  let failure: unknown;
  let stopping = false;
  worker.on("error", (error) => {
    failure = error;
  });
  const exited = new Promise<void>((resolve) => worker.once("exit", () => resolve()));
  const started = new Promise<true>((resolve) => {
    worker.on("message", (event: FromThread<Message>) => {
      if (event.kind === "started") resolve(true);
      else if (event.kind === "message") hooks.onMessage?.(event.message);
      else failure = event.code ? new UserError(event.code, event.text) : new Error(event.text);
    });
  });
  if (!(await Promise.race([started, exited]))) throw failure;
  void exited.then(() => stopping || hooks.onCrash(failure ?? new Error("A background thread ended by itself.")));
  return async () => {
    stopping = true;
    worker.postMessage("stop");
    await exited;
    if (failure) throw failure;
  };
}

/** The body of a thread's module. `start` gets its data, a way to message its parent, and a way to stop itself. */
export async function runAsThread<Data, Message = never>(
  start: (data: Data, send: (message: Message) => void, end: () => void) => Promise<Stop>,
): Promise<void> {
  const post = (event: FromThread<Message>): void => parentPort!.postMessage(event);
  try {
    const ending = new AbortController();
    const ended = Promise.race([once(parentPort!, "message"), once(ending.signal, "abort")]);
    const send = (message: Message): void => post({ kind: "message", message });
    const stop = await start(workerData as Data, send, () => ending.abort());
    post({ kind: "started" });
    await ended;
    await stop();
  } catch (error) {
    const isUsers = error instanceof UserError;
    const text = isUsers || !(error instanceof Error) ? messageOf(error) : (error.stack ?? error.message);
    post({ kind: "failed", code: isUsers ? error.code : undefined, text });
  }
  // In a thread this ends only the thread, whatever handles a library has left open.
  process.exit(0);
}
