import { UserError } from "../base/errors.js";
import type { ProviderFault, Reply } from "./format.js";
import { isWebPage, notAFeed, shortText } from "./json.js";

/** Decoding an error reply fails with the words that a poller would have logged. */
export function refuseFault(fault: ProviderFault | undefined): void {
  if (fault) throw new UserError("BAD_INPUT", fault.message);
}

/**
 * A gateway's error page, or its plain words, sent with a status of success. With any other status there is nothing
 * to add to what HTTP says.
 */
export function gatewayFault({ status, body }: Reply, expected: string): ProviderFault | undefined {
  const text = status >= 200 && status < 300 ? shortText(body) : undefined;
  if (text === undefined) return undefined;
  const isWords = /^\s*[\p{L}\d]/u.test(text) && !/[^\P{Cc}\s]/u.test(text);
  return isWords || isWebPage(text) ? { reaction: "retry", message: notAFeed(text, expected).message } : undefined;
}
