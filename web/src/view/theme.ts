import { createStore, recall, remember } from "./store.js";

export type Theme = "light" | "dark";

const system = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (system.matches ? "dark" : "light");

export const theme = createStore<Theme>("light");

function apply(chosen: string | null): void {
  const next = chosen === "light" || chosen === "dark" ? chosen : systemTheme();
  document.documentElement.dataset.theme = next;
  theme.set(next);
}

/** Switching back to the system's theme follows the system again. */
export function switchTheme(): void {
  const next = theme.get() === "dark" ? "light" : "dark";
  remember("theme", next === systemTheme() ? null : next);
  apply(next);
}

/** A colour of styles/theme.css, for what is drawn without CSS. */
export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

apply(recall("theme"));
system.addEventListener("change", () => apply(recall("theme")));
