import { gatewayFault, refuseFault } from "../faults.js";
import { Batch, type Format, type ProviderFault, type Reply } from "../format.js";
import { quoted, shortJson } from "../json.js";
import { jsonDecoder, type ReplyReader } from "../json-decoder.js";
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

/** Hands `read` each reply's data, if it has any. The newer portal and many saved copies lack the `result` wrapper. */
export function warsawDecoder(read: ReplyReader): Format["decode"] {
  return jsonDecoder((json, context) => {
    refuseFault(faultIn(json));
    const result = isObject(json) && "result" in json ? json.result : json;
    return result === null ? new Batch() : read(result, context);
  }, CODE_PAGE);
}
