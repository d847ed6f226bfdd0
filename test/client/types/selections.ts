// Compiled, never run: each line is a claim about the SDK's types.
import { createClient, type ErrorCode, type Schema, type Selected, type Selection } from "movelake/client";
import type { ErrorCode as ServerErrorCode } from "../../../dist/base/errors.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function holds<_Claim extends true>(): void;

const client = createClient();
const range = { from: new Date(), to: "2030-01-01T00:00:00Z" };

const answer = await client.query({ vehicles: { $: { feed: "buses" }, id: true, speed: true }, feeds: { id: true } });
holds<Same<typeof answer, { vehicles: { id: string; speed: number | null }[]; feeds: { id: string }[] }>>();

const renamed = await client.query({ "peak: fastestLinks": { $: { feed: "roads", range, by: "MEAN" }, rank: true } });
holds<Same<typeof renamed, { peak: { rank: number }[] }>>();

for await (const batch of client.subscribe({ vehicles: { $: { feed: "buses" }, observedAt: true } })) {
  holds<Same<typeof batch, { vehicles: { observedAt: string }[] }>>();
}

const shared = { id: true, routeId: true } satisfies Selection<Schema.Vehicle>;
const reused = await client.query({ vehicles: { $: { feed: "buses", routeId: undefined }, ...shared } });
holds<Same<(typeof reused.vehicles)[number], Selected<Schema.Vehicle, typeof shared>>>();

holds<ServerErrorCode extends ErrorCode ? true : false>();

// @ts-expect-error: a field that was not selected
answer.vehicles[0]?.latitude;
// @ts-expect-error: a misspelt field beside a good one
client.query({ feeds: { id: true, idd: true } });
// @ts-expect-error: a misspelt argument
client.query({ vehicles: { $: { feed: "buses", route: "1" }, id: true } });
// @ts-expect-error: no arguments, where one is required
client.query({ vehicles: { id: true } });
// @ts-expect-error: an argument of the wrong type
client.query({ vehicles: { $: { feed: 1 }, id: true } });
// @ts-expect-error: not a value of the enum
client.query({ fastestLinks: { $: { feed: "roads", range, by: "MEDIAN" }, rank: true } });
// @ts-expect-error: an object needs a selection
client.query({ feeds: true });
// @ts-expect-error: a value has no fields
client.query({ feeds: { id: { length: true } } });
// @ts-expect-error: an alias of a field that doesn't exist
client.query({ feeds: { id: true }, "all: fees": { id: true } });
// @ts-expect-error: not a subscription
client.subscribe({ fastestLinks: { $: { feed: "roads", range }, rank: true } });
