import { UserError } from "../base/errors.js";
import type { ProviderFault, Reply } from "./format.js";
import { isBinary, isWebPage, notAFeed, quoted, shortText } from "./json.js";

/** Decoding an error reply fails with the words that a poller would have logged. */
export function refuseFault(fault: ProviderFault | undefined): void {
  if (fault) throw new UserError("BAD_INPUT", fault.message);
}

/** The refusal of JSON that lacks what every reply of a format has. */
export function notAReply(json: unknown, expected: string): UserError {
  return new UserError("BAD_INPUT", `It is not ${expected}; it says ${quoted(JSON.stringify(json))}.`);
}

/**
 * A gateway's error page, or its plain words, sent with a status of success. With any other status there is nothing
 * to add to what HTTP says.
 */
export function gatewayFault({ status, body }: Reply, expected: string): ProviderFault | undefined {
  const text = status >= 200 && status < 300 ? shortText(body) : undefined;
  if (text === undefined) return undefined;
  const isWords = /^\s*[\p{L}\d]/u.test(text) && !isBinary(text);
  return isWords || isWebPage(text) ? { reaction: "retry", message: notAFeed(text, expected).message } : undefined;
}
