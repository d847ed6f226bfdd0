import type { z } from "zod";
import { DAY, SECOND } from "../base/time.js";
import { duration, feedId, listOf, oneOf, section, wholeNumber } from "./values.js";

export const MODEL_KINDS = [
  "ARRIVAL_DELAY",
  "DELAY_FLAG",
  "UTILISATION",
  "STATION_AVAILABILITY",
  "EMISSION",
  "HOTSPOTS",
] as const;

export type ModelKind = (typeof MODEL_KINDS)[number];

/** The kind as the command line and the configuration spell it, such as `delay-flag`. */
export function commandName(kind: ModelKind): string {
  return kind.toLowerCase().replaceAll("_", "-");
}

/** Takes either spelling. */
export function kindNamed(name: string): ModelKind | undefined {
  return MODEL_KINDS.find((kind) => kind === name.toUpperCase().replaceAll("-", "_"));
}

export const DEFAULT_CLUSTERS = 5;
export const MAX_CLUSTERS = 50;

const scheduledTraining = section({
  feed: feedId,
  kind: oneOf(...MODEL_KINDS.map(commandName)).transform((name) => kindNamed(name)!),
  every: duration(SECOND).default(DAY),
  history: duration().optional(),
  clusters: wholeNumber(1, MAX_CLUSTERS).optional(),
});

/** Durations are milliseconds. */
export type ScheduledTraining = z.output<typeof scheduledTraining>;

export const modelsSection: z.ZodType<ScheduledTraining[]> = listOf(scheduledTraining).superRefine((all, context) => {
  for (const [at, { feed, kind }] of all.entries()) {
    if (all.findIndex((other) => other.feed === feed && other.kind === kind) === at) continue;
    context.addIssue({
      code: "custom",
      path: [at],
      message: `schedules ${commandName(kind)} for ${feed} a second time`,
    });
  }
});
