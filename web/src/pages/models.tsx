import type { Schema } from "movelake/client";
import type { ReactNode } from "react";
import { type Feed, has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Card, type Figure, Figures } from "../charts/card.js";
import { PredictedAgainstActual } from "../charts/distributions.js";
import { Bars, Table } from "../charts/tables.js";
import { Menu } from "../shell/controls.js";
import { FeedSwitch, PageHead, useShownFeed } from "../shell/feed-page.js";
import { Failure, Loading } from "../shell/notice.js";
import type { PageProps } from "../shell/pages.js";
import { counted, distance, figure, mass, number, percent, withUnit, words } from "../text/quantities.js";
import { momentText } from "../text/time.js";
import { changeView, choiceIn, useAddress } from "../view/address.js";

const KINDS: Record<Schema.ModelKind, string> = {
  ARRIVAL_DELAY: "Arrival delay",
  DELAY_FLAG: "Held-up trains",
  STATION_AVAILABILITY: "Bikes at a station",
  UTILISATION: "Utilisation",
  EMISSION: "Emissions",
  HOTSPOTS: "Hotspots",
};

export default function ModelsPage({ feeds }: PageProps): ReactNode {
  const timedFirst = feeds.toSorted((a, b) => Number(has(b, "stop_visits")) - Number(has(a, "stop_visits")));
  const feed = useShownFeed(timedFirst);
  return <FeedModels key={feed.id} feed={feed} feeds={timedFirst} />;
}

function FeedModels({ feed, feeds }: { feed: Feed; feeds: readonly Feed[] }): ReactNode {
  const { params } = useAddress();
  const { data, error, retry } = useQuery(
    { models: { $: { feed: feed.id, serving: true }, kind: true, target: true } },
    { refreshMs: 30_000 },
  );
  const subjects = (data?.models ?? []).map(({ kind, target }) => ({
    kind,
    target,
    id: target ? `${kind}.${target}` : kind,
    name: target ? `${KINDS[kind]}: ${target}` : KINDS[kind],
  }));
  const shown = subjects.length > 0 ? choiceIn(params, "model", subjects) : undefined;
  return (
    <div className="page">
      <PageHead title="Models" about={`${feed.name} · tested on the last fifth of the data, which training never saw`}>
        <FeedSwitch feeds={feeds} />
        {subjects.length > 1 && (
          <Menu label="Model" options={subjects} value={shown?.id} onChange={(model) => changeView({ model })} />
        )}
      </PageHead>
      <div className="cards">
        {shown && <Contest key={shown.id} feed={feed} kind={shown.kind} target={shown.target} name={shown.name} />}
      </div>
      {!data && (error ? <Failure message={error} retry={retry} /> : <Loading />)}
    </div>
  );
}

function Contest({
  feed,
  kind,
  target,
  name,
}: {
  feed: Feed;
  kind: Schema.ModelKind;
  target: string | null;
  name: string;
}): ReactNode {
  const answer = useQuery({
    models: {
      $: { feed: feed.id, kind },
      algorithm: true,
      target: true,
      version: true,
      serving: true,
      isBaseline: true,
      note: true,
      unit: true,
      skill: true,
      trainedAt: true,
      features: { name: true, importance: true },
      scores: {
        test: { mae: true, examples: true },
        baseline: { mae: true },
        classification: { logLoss: true },
        measures: { name: true, description: true, value: true },
      },
      testPoints: { actual: true, predicted: true },
    },
  });
  const models = answer.data?.models.filter((model) => model.target === target) ?? [];
  const serving = models.find((model) => model.serving);
  if (!serving) return answer.error ? <Failure message={answer.error} retry={answer.retry} /> : <Loading />;
  // When the baseline serves, the best of those that lost to it still has features to show.
  const learner = serving.isBaseline
    ? models.filter((model) => !model.isBaseline).sort((a, b) => (b.skill ?? -1) - (a.skill ?? -1))[0]
    : serving;
  const isFlag = kind === "DELAY_FLAG";
  const errorOf = ({ scores }: typeof serving): number | undefined =>
    isFlag ? scores.classification?.logLoss : scores.test?.mae;
  const errorText = (model: typeof serving): string => `${figure(errorOf(model))}${isFlag ? "" : ` ${model.unit}`}`;
  const errorName = isFlag ? "Log loss" : "Mean absolute error";
  const errors = models.map((model) => ({
    name: `${words(model.algorithm)}${model.isBaseline ? " (baseline)" : model.serving ? " (serving)" : ""}`,
    value: errorOf(model) ?? 0,
    text: errorText(model),
    colour: `var(--series-${model.isBaseline ? 6 : model.serving ? 1 : 5})`,
  }));
  // The baseline of hotspots is not stored as a model of its own.
  if (kind === "HOTSPOTS" && serving.scores.baseline) {
    const { mae } = serving.scores.baseline;
    errors.push({ name: "One centre (baseline)", value: mae, text: `${figure(mae)} m`, colour: "var(--series-6)" });
  }
  const figures: Figure[] = [
    ["Skill", percent(serving.skill, 1), "of the baseline's error removed"],
    [errorName, errorText(serving), `on ${counted(serving.scores.test?.examples ?? 0, "test case")}`],
  ];
  return (
    <>
      <Card answer={answer} title={name} about={serving.note}>
        {() => (
          <>
            <Figures figures={figures} />
            <p className="remark">
              {words(serving.algorithm)} serves: version {serving.version}, trained on{" "}
              {momentText(serving.trainedAt, feed.zone)} {feed.zone}.
            </p>
          </>
        )}
      </Card>
      <Card
        answer={answer}
        title="Error against the baseline"
        about={`${errorName}${isFlag ? ", in nats" : `, in ${serving.unit}`}. Shorter is better`}
      >
        {() => <Bars bars={errors.sort((a, b) => a.value - b.value)} />}
      </Card>
      {kind === "HOTSPOTS" ? (
        <Hotspots feed={feed} />
      ) : (
        <>
          <Card
            answer={answer}
            title="Predicted against actual"
            about={`Test cases, in ${serving.unit}. A perfect prediction lies on the dashed line`}
            isEmpty={() => serving.testPoints.length === 0}
            advice="Train it again on more data."
          >
            {() => <PredictedAgainstActual points={serving.testPoints} unit={serving.unit} />}
          </Card>
          {learner && (
            <Card
              answer={answer}
              title="Feature importance"
              about={`Share of what ${words(learner.algorithm).toLowerCase()} learnt from each input, %`}
              isEmpty={() => learner.features.length === 0}
              advice="This model has no inputs to rank."
            >
              {() => (
                <Bars
                  bars={learner.features.slice(0, 11).map((each) => ({
                    name: words(each.name),
                    value: each.importance,
                    text: percent(each.importance, 1),
                  }))}
                />
              )}
            </Card>
          )}
        </>
      )}
      {kind !== "HOTSPOTS" && serving.scores.measures.length > 0 && (
        <Card answer={answer} title="More measures" width="full" about="Of the serving model, on the test cases">
          {() => (
            <Table
              rows={serving.scores.measures}
              columns={[
                ["Measure", (row) => row.description, "prose"],
                ["Value", (row) => figure(row.value), "number"],
              ]}
            />
          )}
        </Card>
      )}
    </>
  );
}

function Hotspots({ feed }: { feed: Feed }): ReactNode {
  const answer = useQuery({
    hotspots: {
      $: { feed: feed.id },
      id: true,
      latitude: true,
      longitude: true,
      x: true,
      y: true,
      radiusMeters: true,
      share: true,
      emissions: { co2Grams: true },
    },
  });
  return (
    <Card title="Where vehicles gather" width="full" about="Clusters of positions, the largest first" answer={answer}>
      {({ hotspots }) => (
        <Table
          rows={hotspots}
          columns={[
            [
              "Centre",
              (row) =>
                row.latitude === null
                  ? `${withUnit(row.x, "m")}, ${withUnit(row.y, "m")}`
                  : `${number(row.latitude, 3)}°, ${number(row.longitude, 3)}°`,
            ],
            ["Radius", (row) => distance(row.radiusMeters), "number"],
            ["Positions", (row) => percent(row.share, 1), "number"],
            ["CO₂", (row) => mass(row.emissions?.co2Grams), "number"],
          ]}
        />
      )}
    </Card>
  );
}
