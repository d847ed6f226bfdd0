import type { ReactNode } from "react";

/** An empty state: what is missing, then what to do about it. */
export function Notice({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="notice">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ message, retry }: { message: string; retry(): void }): ReactNode {
  return (
    <div className="notice failure" role="alert">
      <strong>This could not be loaded</strong>
      <p>{message}</p>
      <button type="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="notice loading" role="status" aria-busy="true">
      <p>Loading…</p>
      <p className="if-slow">This is taking a while. A shorter time range is quicker.</p>
    </div>
  );
}
