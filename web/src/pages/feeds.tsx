import type { Schema } from "movelake/client";
import type { ReactNode } from "react";
import { type Feed, has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { Card } from "../charts/card.js";
import { Bars, Table } from "../charts/tables.js";
import { TimeChart } from "../charts/time-chart.js";
import { FeedSwitch, PageHead, RangePicker, useShownFeed } from "../shell/feed-page.js";
import type { PageProps } from "../shell/pages.js";
import { bytes, counted, duration, number, sum } from "../text/quantities.js";
import { DAY, MINUTE, momentText, SECOND, spanText } from "../text/time.js";
import { linkTo, useAddress } from "../view/address.js";
import { type Period, periodOf } from "../view/period.js";

const HEALTH: Record<Schema.FeedHealth, [name: string, tone: string, meaning: string]> = {
  OK: ["Recording", "good", "Polls succeed, and bring new data."],
  STALE: ["Stale", "warning", "Polls succeed, but the provider sends nothing new."],
  FAILING: ["Failing", "danger", "The latest poll failed."],
  IDLE: ["Idle", "warning", "Nothing has come lately. Check that a poller is running."],
  ARCHIVE: ["Archive", "", "It has data, and is not being recorded."],
};

export default function FeedsPage({ feeds }: PageProps): ReactNode {
  const feed = useShownFeed(feeds);
  return (
    <div className="page">
      <PageHead title="Feeds" about="What is being recorded, how well, and what it takes to keep" />
      <div className="cards">
        <Overview />
      </div>
      <Details key={feed.id} feed={feed} feeds={feeds} />
    </div>
  );
}

function Overview(): ReactNode {
  const { params } = useAddress();
  const answer = useQuery(
    {
      feeds: {
        id: true,
        name: true,
        simulated: true,
        health: true,
        formats: true,
        timezone: true,
        latestObservation: true,
        dataAgeSeconds: true,
        lastError: { message: true },
        tables: { rows: true, bytes: true },
      },
    },
    { refreshMs: 5 * SECOND },
  );
  const rows = answer.data?.feeds ?? [];
  type Row = (typeof rows)[number];
  const freshness = ({ latestObservation, dataAgeSeconds, timezone }: Row): string => {
    if (latestObservation === null || dataAgeSeconds === null) return "None yet";
    return dataAgeSeconds < DAY / SECOND
      ? `${duration(Math.max(0, dataAgeSeconds))} ago`
      : `${momentText(latestObservation, timezone ?? "UTC")} ${timezone ?? "UTC"}`;
  };
  const state = ({ health }: Row): ReactNode => (
    <span className={`badge ${HEALTH[health][1]}`} title={HEALTH[health][2]}>
      {HEALTH[health][0]}
    </span>
  );
  return (
    <Card title="Freshness" about="The age of each feed's newest observation" width="full" answer={answer}>
      {() => (
        <>
          <Table
            rows={rows}
            columns={[
              ["Feed", (row) => <a href={linkTo("feeds", { of: row.id }, params)}>{row.name}</a>],
              ["State", state],
              ["Newest data", freshness],
              ["Rows", (row) => number(sum(row.tables, (table) => table.rows)), "number"],
              ["Size", (row) => bytes(sum(row.tables, (table) => table.bytes)), "number"],
              ["Source", (row) => `${row.simulated ? "simulated " : ""}${row.formats.join(", ")}`],
            ]}
          />
          {rows
            .filter(({ health }) => health !== "OK" && health !== "ARCHIVE")
            .map(({ id, name, health, lastError }) => (
              <p key={id} className="remark">
                <strong>{name}:</strong> {HEALTH[health][2]} {health === "FAILING" && lastError?.message}
              </p>
            ))}
        </>
      )}
    </Card>
  );
}

function Details({ feed, feeds }: { feed: Feed; feeds: readonly Feed[] }): ReactNode {
  const { params } = useAddress();
  // A feed that is failing has no new data, and its polls of the last hours are what matters.
  const polled = { from: feed.span.from, to: feed.isRecorded ? feed.now : feed.span.to };
  const period = periodOf(feed, polled, params, { preset: "24h", leastWindowMs: MINUTE });
  const isPolled = has(feed, "polls");
  return (
    <>
      <header className="page-head section-head">
        <div>
          <h2>{feed.name}</h2>
          <p>
            {isPolled
              ? `${spanText(period.from, period.to, feed.zone)} · ${feed.zone}`
              : `Imported, so it has no polls or outages · ${feed.zone}`}
          </p>
        </div>
        <div className="controls">
          <FeedSwitch feeds={feeds} />
          {isPolled && <RangePicker period={period} recorded={polled} />}
        </div>
      </header>
      <div className="cards">
        {isPolled && <Polls period={period} />}
        <Storage feed={feed} />
        <Rejects feed={feed} />
      </div>
    </>
  );
}

function Polls({ period }: { period: Period }): ReactNode {
  const polls = useQuery({
    pollWindows: { $: { ...period.scope, size: period.size }, start: true, end: true, attempts: true, failures: true },
  });
  const outages = useQuery({
    outages: { $: period.scope, source: true, start: true, end: true, failures: true, lastError: true },
  });
  return (
    <>
      <Card
        title="Polls"
        about={`Attempts in each ${period.sizeText}`}
        answer={polls}
        isEmpty={(data) => data.pollWindows.length === 0}
      >
        {(data) => (
          <TimeChart
            period={period}
            windows={data.pollWindows}
            kind="bars"
            unit="polls"
            series={[
              { name: "Good", value: (row) => row.attempts - row.failures },
              { name: "Failed", value: (row) => row.failures },
            ]}
          />
        )}
      </Card>
      <Card title="Outages" about="Times without a good poll, the latest first" answer={outages}>
        {(data) =>
          data.outages.length === 0 ? (
            <p className="all-clear">No outage in this range.</p>
          ) : (
            <Table
              rows={data.outages.slice(-200).reverse()}
              columns={[
                ["From", (row) => momentText(row.start, period.zone)],
                ["Length", (row) => duration((Date.parse(row.end) - Date.parse(row.start)) / SECOND), "number"],
                ["Cause", (row) => `${row.source}: ${row.lastError ?? "nothing was polling"}`, "prose"],
              ]}
            />
          )
        }
      </Card>
    </>
  );
}

function Storage({ feed }: { feed: Feed }): ReactNode {
  const answer = useQuery({ feed: { $: { feed: feed.id }, tables: { name: true, rows: true, bytes: true } } });
  return (
    <Card
      title="Storage"
      about="Bytes of Parquet in each table"
      answer={answer}
      isEmpty={(data) => data.feed.tables.length === 0}
      advice="Its first rows are stored soon after its first good poll."
    >
      {(data) => (
        <Bars
          bars={data.feed.tables
            .toSorted((a, b) => b.bytes - a.bytes)
            .map((table) => ({
              name: `${table.name} (${counted(table.rows, "row")})`,
              value: table.bytes,
              text: bytes(table.bytes),
            }))}
        />
      )}
    </Card>
  );
}

function Rejects({ feed }: { feed: Feed }): ReactNode {
  const answer = useQuery({ rejectCounts: { $: { feed: feed.id }, reason: true, count: true, example: true } });
  return (
    <Card
      title="Rejects"
      about="Rows and payloads that were ever refused. The rejects table keeps them whole"
      answer={answer}
    >
      {({ rejectCounts }) =>
        rejectCounts.length === 0 ? (
          <p className="all-clear">Nothing has been refused.</p>
        ) : (
          <Table
            rows={rejectCounts}
            columns={[
              ["Reason", (row) => <code>{row.reason}</code>],
              ["Count", (row) => number(row.count), "number"],
              ["The latest", (row) => row.example, "prose"],
            ]}
          />
        )
      }
    </Card>
  );
}
