import { randomUUID } from "node:crypto";
import { messageOf, UserError } from "../../base/errors.js";
import { createSerializer } from "../../base/lifecycle.js";
import type { Logger } from "../../base/logger.js";
import { type Clock, SECOND } from "../../base/time.js";
import { type Database, withQuerySignal } from "../duckdb/database.js";
import type { Store } from "../stores/store.js";
import type { Table } from "../tables/table.js";
import { type Action, type AddAction, metaDataOf, PROTOCOL, parseActions, serializeActions } from "./actions.js";
import { lastCheckpointVersion, readCheckpoint, writeCheckpoint } from "./checkpoint.js";
import { commitPath, listLog } from "./log-paths.js";
import { type DataFile, Snapshot } from "./snapshot.js";

export interface DeltaContext {
  store: Store;
  database: Database;
  clock: Clock;
  logger: Logger;
  /** Commits between checkpoints. */
  checkpointEvery: number;
  /** How long replaced files and old commits stay readable. */
  keepHistoryMs: number;
}

export interface Change {
  operation: "WRITE" | "OPTIMIZE" | "DELETE" | "MARK";
  add?: readonly AddAction[];
  remove?: readonly DataFile[];
  /** Application id → number. A number never goes back. */
  txns?: ReadonlyMap<string, number> | undefined;
  /** Whether the change is still right on top of the newest version. Files to remove are checked in any case. */
  holds?: (latest: Snapshot) => boolean;
}

/** One table's transaction log. Any number of processes may read and write it at once. */
export class DeltaLog {
  readonly #table: Table;
  readonly #context: DeltaContext;
  readonly #inTurn = createSerializer();
  readonly #commitInTurn = createSerializer();
  #snapshot: Snapshot | undefined;
  #confirmedAt = 0;
  #queuedRefresh: Promise<Snapshot> | undefined;

  constructor(table: Table, context: DeltaContext) {
    this.#table = table;
    this.#context = context;
  }

  /** A snapshot with every commit that was made before this call. */
  latest(): Promise<Snapshot> {
    this.#queuedRefresh ??= this.#inTurn(() => {
      this.#queuedRefresh = undefined;
      return withQuerySignal(undefined, () => this.#refresh());
    });
    return this.#queuedRefresh;
  }

  /** The table as it was at a version, or at an instant. */
  async past(at: { version: number } | { instant: number }): Promise<Snapshot> {
    const { store, database } = this.#context;
    const log = await listLog(store, this.#table);
    const commits = log.filter((file) => !file.isCheckpoint);
    const version =
      "version" in at ? at.version : (commits.findLast((file) => file.modifiedAt <= at.instant)?.version ?? -1);
    const checkpoint = log.findLast((file) => file.isCheckpoint && file.version <= version);
    const snapshot = checkpoint
      ? await readCheckpoint(database, this.#table, checkpoint.version)
      : new Snapshot(this.#table);
    await this.#replay(snapshot, version);
    if (snapshot.version === version && (checkpoint || !commits[0]?.version)) return snapshot;
    const kept = commits.length > 0 ? `versions ${commits[0]!.version} to ${commits.at(-1)!.version}` : "no versions";
    throw new UserError("NOT_FOUND", `${this.#table.name} has ${kept}. \`lake.keepHistory\` sets how long they stay.`);
  }

  /** False when another writer got in the way, and the change has to be worked out again. */
  commit(change: Change): Promise<boolean> {
    return this.#commitInTurn(async () => {
      const { store, checkpointEvery, logger } = this.#context;
      for (;;) {
        const snapshot = await this.latest();
        if (change.remove?.some((file) => !snapshot.has(file.path)) || change.holds?.(snapshot) === false) return false;
        const version = snapshot.version + 1;
        const actions = serializeActions(this.#actionsOf(change, snapshot));
        if (!(await store.putIfAbsent(commitPath(this.#table, version), actions))) continue;
        if (await this.#wasCleanedUp(version - 1)) {
          // The name may have been free only because clean-up had passed it, while this process was frozen.
          this.#confirmedAt = 0;
          await this.#inTurn(async () => {
            this.#snapshot = undefined;
          });
          return false;
        }
        if (version > 0 && version % checkpointEvery === 0) {
          await this.checkpoint().catch((error: unknown) => {
            logger.warn({ table: this.#table.name }, `No checkpoint was written: ${messageOf(error)}`);
          });
        }
        return true;
      }
    });
  }

  async checkpoint(): Promise<void> {
    const { store, database, clock, keepHistoryMs } = this.#context;
    const snapshot = await this.latest();
    if (snapshot.version <= ((await lastCheckpointVersion(store, this.#table)) ?? -1)) return;
    await writeCheckpoint(store, database, snapshot, clock() - keepHistoryMs);
  }

  #actionsOf({ operation, add = [], remove = [], txns = new Map() }: Change, snapshot: Snapshot): Action[] {
    const now = this.#context.clock();
    const dataChange = operation !== "OPTIMIZE";
    const changedIn = String(snapshot.version + 1);
    return [
      { commitInfo: { timestamp: now, operation, engineInfo: "Movelake", txnId: randomUUID() } },
      ...(snapshot.version < 0 ? [{ protocol: PROTOCOL }, { metaData: metaDataOf(this.#table, now) }] : []),
      ...[...txns]
        .filter(([appId, version]) => version > (snapshot.txn(appId) ?? -1))
        .map(([appId, version]) => ({ txn: { appId, version, lastUpdated: now } })),
      ...remove.map(({ action }) => ({ remove: { path: action.path, deletionTimestamp: now, dataChange } })),
      ...add.map((action) => ({ add: { ...action, dataChange, tags: { changedIn, ...action.tags } } })),
    ];
  }

  async #refresh(): Promise<Snapshot> {
    const { keepHistoryMs } = this.#context;
    if (this.#snapshot) {
      await this.#replay(this.#snapshot);
      if (performance.now() - this.#confirmedAt < Math.min(SECOND, keepHistoryMs)) return this.#snapshot;
    }
    if (!this.#snapshot || (await this.#wasCleanedUp(this.#snapshot.version))) this.#snapshot = await this.#load();
    this.#confirmedAt = performance.now();
    return this.#snapshot;
  }

  /** Clean-up goes oldest first and spares the newest commit, so a version whose commit is gone is not the newest. */
  async #wasCleanedUp(version: number): Promise<boolean> {
    const { store } = this.#context;
    if (version >= 0) return (await store.get(commitPath(this.#table, version))) === undefined;
    return (await lastCheckpointVersion(store, this.#table)) !== undefined;
  }

  async #load(): Promise<Snapshot> {
    const { store, database } = this.#context;
    const from = async (checkpoint: number | undefined): Promise<Snapshot> => {
      const snapshot =
        checkpoint === undefined ? new Snapshot(this.#table) : await readCheckpoint(database, this.#table, checkpoint);
      await this.#replay(snapshot);
      return snapshot;
    };
    const hinted = await from(await lastCheckpointVersion(store, this.#table)).catch(() => undefined);
    if (hinted && hinted.version >= 0 && !(await this.#wasCleanedUp(hinted.version))) return hinted;

    // The hint is missing, stale or points at a damaged file: take the newest start that leads to the newest commit.
    const log = await listLog(store, this.#table);
    const newest = log.at(-1)?.version ?? -1;
    const starts = log.filter((file) => file.isCheckpoint).map((file) => file.version);
    let failure: unknown = new UserError(
      "LAKE_ERROR",
      `Commits are missing from ${store.location}/${this.#table.name}/_delta_log. Restore that folder from a backup.`,
    );
    for (const start of [...starts.reverse(), undefined]) {
      try {
        const snapshot = await from(start);
        if (snapshot.version >= newest) return snapshot;
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  async #replay(snapshot: Snapshot, upTo = Number.POSITIVE_INFINITY): Promise<void> {
    while (snapshot.version < upTo) {
      const path = commitPath(this.#table, snapshot.version + 1);
      const bytes = await this.#context.store.get(path);
      if (!bytes) return;
      try {
        snapshot.apply(snapshot.version + 1, parseActions(bytes));
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        throw new UserError("LAKE_ERROR", `The commit ${path} is damaged. Restore it from a backup.`, { cause: error });
      }
    }
  }
}
