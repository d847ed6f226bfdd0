import { setImmediate as nextTurn } from "node:timers/promises";
import {
  defaultFieldResolver,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isListType,
  isObjectType,
} from "graphql";
import { UserError } from "../base/errors.js";
import type { ApiContext } from "./context.js";

// Nested lists multiply, so a whole answer has a bound too: this many times the limit on one list.
const LISTS_PER_ANSWER = 3;
const LONG_LIST = 10_000;
const ITEMS_PER_TURN = 2000;

const itemsSent = new WeakMap<ApiContext, number>();

/** graphql-js completes a list in one go. Promises that settle a slice at a time let other requests in between. */
function inTurns(items: readonly unknown[]): Promise<unknown>[] {
  let turn: Promise<unknown> = Promise.resolve();
  return items.map((item, at) => {
    if (at % ITEMS_PER_TURN === 0) turn = turn.then(() => nextTurn());
    return turn.then(() => item);
  });
}

function admit(items: unknown, context: ApiContext): unknown {
  if (!Array.isArray(items)) return items;
  const sent = (itemsSent.get(context) ?? 0) + items.length;
  itemsSent.set(context, sent);
  const most = LISTS_PER_ANSWER * context.config.limits.rows;
  if (sent > most) {
    throw new UserError(
      "LIMIT_EXCEEDED",
      `The answer has more than ${most} rows in all. Ask for fewer lists, or nest fewer.`,
    );
  }
  return items.length > LONG_LIST ? inTurns(items) : items;
}

/** Bounds the objects in one answer, and keeps a long list from holding the thread. */
export function guardLists(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      if (!isListType(getNullableType(field.type)) || !isObjectType(getNamedType(field.type))) continue;
      const resolve = field.resolve ?? defaultFieldResolver;
      field.resolve = (root, args, context: ApiContext, info) => {
        const items = resolve(root, args, context, info);
        return items instanceof Promise ? items.then((list) => admit(list, context)) : admit(items, context);
      };
    }
  }
}
