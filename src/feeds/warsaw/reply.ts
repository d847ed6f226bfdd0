import { gatewayFault, refuseFault } from "../faults.js";
import type { DecodeContext, Input, ProviderFault, Reply } from "../format.js";
import { quoted, readJson, shortJson } from "../json.js";
import { isObject, objectOf, textOf } from "../json-values.js";

export const WARSAW_ZONE = "Europe/Warsaw";
/** Saved copies that aren't Unicode come from Polish Windows. */
const CODE_PAGE = "windows-1250";

/** Errors come with HTTP 200, in the place of the data. */
function faultIn(json: unknown): ProviderFault | undefined {
  const { result, error } = objectOf(json);
  const isRefused = result === "false" || result === false;
  if (isRefused && textOf(error)) {
    const message = `Warsaw's API refused the request: ${quoted(String(error))}. Check the apikey.`;
    return { reaction: "stop", message };
  }
  if (typeof result !== "string" && !isRefused) return undefined;
  // It blames the request's parameters also when it is merely busy.
  return { reaction: "retry", message: `Warsaw's API sent an error instead of data: ${quoted(String(result))}.` };
}

export function warsawFault(reply: Reply): ProviderFault | undefined {
  return faultIn(shortJson(reply.body)) ?? gatewayFault(reply, "JSON");
}

/** A reply's data; null when it has none. The newer portal and many saved copies lack the `result` wrapper. */
export async function readResult(input: Input, context: DecodeContext): Promise<unknown> {
  const json = readJson(await input.bytes(), context.encoding ?? CODE_PAGE);
  refuseFault(faultIn(json));
  return isObject(json) && "result" in json ? json.result : json;
}
