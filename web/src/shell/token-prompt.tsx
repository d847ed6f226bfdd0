import type { ReactNode } from "react";
import { HOME, isTokenRefused, setToken, token } from "../api/client.js";
import { useStore } from "../view/store.js";

/** Shows `children` until the server refuses a request, and then asks for a token. */
export function TokenGate({ children }: { children: ReactNode }): ReactNode {
  const isRefused = useStore(isTokenRefused);
  const current = useStore(token);
  if (!isRefused) return children;
  return (
    <main className="gate">
      <div className="card">
        <img src={`${HOME}icon.svg`} alt="" width="40" height="40" />
        <h1>This server needs a token</h1>
        <p>
          Ask whoever runs it for the <code>server.readToken</code> setting. The token is kept in this browser until you
          choose to forget it.
        </p>
        {current !== null && (
          <p className="refusal" role="alert">
            The server did not accept that token.
          </p>
        )}
        <TokenForm />
      </div>
    </main>
  );
}

export function TokenForm({ onDone }: { onDone?(): void }): ReactNode {
  const submit = (form: FormData): void => {
    setToken(String(form.get("token")).trim());
    onDone?.();
  };
  return (
    <form className="token-form" action={submit}>
      <input
        name="token"
        type="password"
        aria-label="Token"
        placeholder="Token"
        autoComplete="off"
        pattern="\s*[!-~]+\s*"
        title="Letters, digits and punctuation, without spaces"
        required
        ref={(input) => input?.focus()}
      />
      <button type="submit" className="primary">
        Continue
      </button>
    </form>
  );
}
