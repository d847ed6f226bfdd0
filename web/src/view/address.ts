import { createStore, useStore } from "./store.js";

/** The view, as `#/page?name=value`. It is in the fragment, so the server needs no route for it and never logs it. */
export interface Address {
  page: string;
  params: URLSearchParams;
}

/** Null removes a parameter. */
export type Changes = Record<string, string | readonly string[] | null | undefined>;

function read(): Address {
  const [, page = "", query] = /^#\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { page, params: new URLSearchParams(query) };
}

const address = createStore(read());
addEventListener("hashchange", () => address.set(read()));

export const useAddress = (): Address => useStore(address);
export const currentParams = (): URLSearchParams => address.get().params;

export function linkTo(page: string, changes: Changes = {}, base?: URLSearchParams): string {
  const params = new URLSearchParams(base);
  for (const [name, value] of Object.entries(changes)) {
    params.delete(name);
    for (const each of [value ?? []].flat()) params.append(name, each);
  }
  const query = String(params).replace(/%(3A|2F|2C)/g, (escaped) => decodeURIComponent(escaped));
  return `#/${page}${query && `?${query}`}`;
}

/** `replace` is for changes too frequent to be steps of the Back button, such as a moving slider's. */
export function changeView(changes: Changes, how: "push" | "replace" = "push"): void {
  const { page, params } = address.get();
  const link = linkTo(page, changes, params);
  if (link === location.hash) return;
  history[how === "push" ? "pushState" : "replaceState"](null, "", link);
  address.set(read());
}

export function instantIn(params: URLSearchParams, name: string): number | undefined {
  const instant = Date.parse(params.get(name) ?? "");
  return instant >= 0 && instant < Date.UTC(9000, 0) ? instant : undefined;
}

/** The option that a parameter names, or else the first. */
export function choiceIn<T extends { id: string }>(params: URLSearchParams, name: string, options: readonly T[]): T {
  return options.find(({ id }) => id === params.get(name)) ?? options[0]!;
}
