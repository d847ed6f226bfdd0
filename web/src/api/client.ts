import { createClient, type Document, isMovelakeError } from "movelake/client";
import { createStore, recall, remember } from "../view/store.js";

/** Where the web app is. A proxy may serve it under a path. */
export const HOME = new URL(location.pathname.replace(/(playground\/)?(index\.html)?$/, ""), location.origin);

export const token = createStore(recall("token"));
export const isTokenRefused = createStore(false);

export const client = createClient({ url: HOME, token: () => token.get() ?? undefined });

export function setToken(value: string | null): void {
  remember("token", value);
  token.set(value);
  isTokenRefused.set(false);
}

/** What to tell the user of a failure. A refused token brings up the prompt for one. */
export function reportFailure(thrown: unknown): string {
  if (isMovelakeError(thrown, "UNAUTHENTICATED")) isTokenRefused.set(true);
  return thrown instanceof Error ? thrown.message : String(thrown);
}

export function playgroundLink({ query, variables }: Document): string {
  return `${HOME.pathname}playground/#${new URLSearchParams({ query, variables: JSON.stringify(variables, null, 2) })}`;
}
