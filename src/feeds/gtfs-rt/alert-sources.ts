import type { DecodeContext } from "../format.js";
import type { Message } from "./message.js";

const OTHER_KINDS = ["reports", "tripUpdates"] as const;

/** A feed's sources that have listed an alert, each with the other kinds of entity that its alerts came among. */
export type AlertSources = Map<string, Set<(typeof OTHER_KINDS)[number]>>;

export interface AlertContext extends DecodeContext {
  /** What the feed's earlier payloads have shown. The decoder adds to it. */
  alertSources?: AlertSources | undefined;
  /** A polled reply is all that its source has. A topic, a push or a folder may have each kind in messages of its own. */
  isPolled?: boolean | undefined;
}

/**
 * Whether a message is its source's whole list of alerts. One without alerts can't show that by itself: it is an
 * empty list if it is where the source's alerts used to be.
 */
export function listsAlerts(message: Message, { source, fetchedAt, alertSources, isPolled }: AlertContext): boolean {
  if (message.isDifferential) return false;
  const kinds = OTHER_KINDS.filter((kind) => message[kind].length > 0);
  const companions = alertSources?.get(source);
  if (message.alerts.length > 0) {
    alertSources?.set(source, new Set([...(companions ?? []), ...kinds]));
    return true;
  }
  const isEmpty = message.entityCount === 0;
  if (fetchedAt !== undefined && (isEmpty || kinds.length === OTHER_KINDS.length)) return true;
  if (!companions) return false;
  return isPolled || (isEmpty ? companions.size > 0 : kinds.some((kind) => companions.has(kind)));
}
