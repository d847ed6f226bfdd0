export interface StoredObject {
  /** From the lake's root, with `/` between the parts. */
  path: string;
  size: number;
  modifiedAt: number;
}

/** Local copies of data files. They stay readable until `release` is called. */
export interface LocalFiles {
  /** In the order in which they were asked for. */
  paths: string[];
  release(): void;
}

/**
 * Where a lake's bytes live. Paths are relative to the lake's root. A write is durable when it resolves, and no
 * reader ever sees part of one.
 */
export interface Store {
  /** The root, for messages. Holds no credentials. */
  readonly location: string;
  /** A local folder for files on their way to `putFile`. */
  readonly scratchFolder: string;
  /** Undefined when there is no such object. */
  get(path: string): Promise<Uint8Array | undefined>;
  put(path: string, bytes: Uint8Array): Promise<void>;
  /** False when the object exists. Of callers that race, from any process, exactly one gets true. */
  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean>;
  /** Stores a file from the scratch folder, and takes it away from there. */
  putFile(path: string, localPath: string): Promise<void>;
  /** Every object under a folder, at any depth, by path. Empty when there is no such folder. */
  list(folder: string): Promise<StoredObject[]>;
  /** Does nothing when there is no such object. */
  delete(path: string): Promise<void>;
  /** Makes objects that never change readable by DuckDB. */
  localFiles(paths: readonly string[]): Promise<LocalFiles>;
}
