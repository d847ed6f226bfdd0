export {
  type Client,
  type ClientOptions,
  createClient,
  mutationDocument,
  queryDocument,
  subscriptionDocument,
  type Variables,
} from "./client.js";
export type { Document } from "./document.js";
export { type ErrorCode, isMovelakeError, MovelakeError, type ResponseError } from "./errors.js";
export type { ExportFilter, ExportFormat } from "./export.js";
export type { RequestOptions } from "./http.js";
export type * as Schema from "./schema.generated.js";
export type { Mutation, Query, Subscription } from "./schema.generated.js";
export type { OnlyKnown, Selected, Selection } from "./selection.js";
export type { SubscribeOptions } from "./subscription.js";
