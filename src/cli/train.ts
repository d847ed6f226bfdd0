import { Argument, type Command } from "commander";
import { isKnownFeed } from "../analytics/feeds/inventory.js";
import { openLake } from "../app/adapters.js";
import { withFeedSettings } from "../app/training.js";
import { UserError } from "../base/errors.js";
import { isTimeZone } from "../base/zone.js";
import {
  commandName,
  DEFAULT_CLUSTERS,
  kindNamed,
  MAX_CLUSTERS,
  MODEL_KINDS,
  type ModelKind,
} from "../config/models.js";
import type { ClassificationScores } from "../ml/evaluation/classification.js";
import type { SavedModel } from "../ml/models/saved.js";
import { trainModels } from "../ml/train.js";
import { type CommonOptions, configFrom, examples, parseFeedId, parseInstantOption, parser } from "./options.js";
import { formatTable } from "./terminal.js";

interface TrainOptions extends CommonOptions {
  feed: string;
  from?: number;
  to?: number;
  timezone?: string;
  weather?: string;
  clusters?: number;
  json?: boolean;
}

const KINDS = MODEL_KINDS.map(commandName).join(", ");

function figure(value: number | null | undefined): string {
  return value === null || value === undefined ? "–" : String(Number(value.toPrecision(4)));
}

function formatFlag({ rocAuc, prAuc, logLoss, baseRate, confusion }: ClassificationScores): string {
  const { threshold, truePositives, falsePositives, falseNegatives, trueNegatives } = confusion;
  return (
    `Its chances: log loss ${figure(logLoss)}, ROC AUC ${figure(rocAuc)}, PR AUC ${figure(prAuc)}, base rate ${figure(baseRate)}\n` +
    `  From a chance of ${figure(threshold)}: ${truePositives} caught, ${falseNegatives} missed, ` +
    `${falsePositives} false alarms, ${trueNegatives} rightly passed`
  );
}

function formatRun(models: readonly SavedModel[]): string {
  const { kind, version, feed, unit, dataFrom, dataTo } = models[0]!;
  const isFlag = kind === "DELAY_FLAG";
  const measures = isFlag ? ["log loss", "ROC AUC", "PR AUC", "base rate"] : [`MAE (${unit})`, `RMSE (${unit})`, "R²"];
  const rows = models.map(({ target, algorithm, serving, skill, scores: { test, classification: flag } }) => [
    [target, algorithm].filter(Boolean).join(" "),
    serving ? "yes" : "",
    ...[
      skill,
      ...(isFlag ? [flag?.logLoss, flag?.rocAuc, flag?.prAuc, flag?.baseRate] : [test?.mae, test?.rmse, test?.r2]),
    ].map(figure),
  ]);
  const remarks = models
    .filter(({ serving }) => serving)
    .flatMap(({ target, algorithm, note, scores }) => [
      `${[target, algorithm].filter(Boolean).join(" ")}: ${note}`,
      ...(scores.classification ? [`  ${formatFlag(scores.classification)}`] : []),
      ...scores.measures.map(({ description, value }) => `  ${description}: ${figure(value)}`),
    ]);
  const [from, to] = [dataFrom, dataTo].map((at) => new Date(at).toISOString());
  return [
    `Version ${version} of ${commandName(kind)} for ${feed}, from the data of ${from} to ${to}. Scores on its last fifth:`,
    formatTable(["model", "serving", "skill", ...measures], rows, [false, false, true, ...measures.map(() => true)]),
    remarks.join("\n"),
  ].join("\n\n");
}

async function train(kind: ModelKind, options: TrainOptions, command: Command): Promise<void> {
  const { feed, from, to, timezone, weather: weatherFeed, clusters } = options;
  const range = { from: from ?? Number.NEGATIVE_INFINITY, to: to ?? Number.POSITIVE_INFINITY };
  if (range.from >= range.to) command.error("error: --from must be before --to");
  if (clusters !== undefined && kind !== "HOTSPOTS") command.error("error: --clusters is only for hotspots");
  const config = configFrom(options);
  const lake = await openLake(config, { create: false });
  try {
    for (const id of weatherFeed ? [feed, weatherFeed] : [feed]) {
      if (await isKnownFeed(lake, config, id)) continue;
      throw new UserError("UNKNOWN_FEED", `There is no feed "${id}". \`movelake status\` lists those of the lake.`);
    }
    console.error(`Training ${commandName(kind)} for ${feed}…`);
    const given = { range: (from ?? to) === undefined ? undefined : range, timezone, weatherFeed, clusters };
    const models = await trainModels(lake, feed, kind, withFeedSettings(config, feed, given));
    console.log(options.json ? JSON.stringify(models, withInstantsAsText, 2) : formatRun(models));
  } finally {
    lake.close();
  }
}

function withInstantsAsText(key: string, value: unknown): unknown {
  const isInstant = ["trainedAt", "dataFrom", "dataTo", "testFrom"].includes(key) && typeof value === "number";
  return isInstant ? new Date(value).toISOString() : value;
}

export function define(command: Command): void {
  const zone = parser("an IANA zone, such as Europe/Warsaw", (name) => (isTimeZone(name) ? name : undefined));
  const clusters = parser(`a whole number from 1 to ${MAX_CLUSTERS}`, (text) =>
    /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_CLUSTERS ? Number(text) : undefined,
  );
  command
    .description(
      "Trains a kind of model and its baseline, scores them on the last fifth of the data, and stores them as a new " +
        "version. It is safe beside a running server, which starts to use the new version at once.",
    )
    .addArgument(new Argument("<kind>", KINDS).argParser(parser(`one of: ${KINDS}`, kindNamed)))
    .requiredOption("--feed <id>", "the feed to learn from", parseFeedId)
    .option("--from <instant>", "leave out earlier data", parseInstantOption)
    .option("--to <instant>", "leave out the data from then on", parseInstantOption)
    .option("--timezone <zone>", "the IANA zone of local hours (default: the feed's)", zone)
    .option("--weather <id>", "the feed whose weather applies (default: the configured or the nearest)", parseFeedId)
    .option("--clusters <k>", `how many hotspots to find (default: ${DEFAULT_CLUSTERS})`, clusters)
    .option("--json", "print the full reports as JSON")
    .addHelpText(
      "after",
      examples("movelake train arrival-delay --feed buses", "movelake train hotspots --feed roads --clusters 8"),
    )
    .action(train);
}
