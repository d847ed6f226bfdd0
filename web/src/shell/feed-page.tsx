import type { ReactNode } from "react";
import { type Feed, useRecordedSpan } from "../api/feeds.js";
import { iso, type Span, spanText } from "../text/time.js";
import { changeView, choiceIn, linkTo, useAddress } from "../view/address.js";
import { type Period, type PeriodDefaults, PRESETS, periodOf } from "../view/period.js";
import { Menu, MomentInput, Segments } from "./controls.js";
import { Loading } from "./notice.js";

/** With several feeds chosen at the top, a page shows one of them at a time. */
export function useShownFeed(feeds: readonly Feed[]): Feed {
  return choiceIn(useAddress().params, "of", feeds);
}

export function FeedSwitch({ feeds }: { feeds: readonly Feed[] }): ReactNode {
  const { page, params } = useAddress();
  const shown = useShownFeed(feeds);
  const Choice = feeds.length > 3 ? Menu : Segments;
  const show = (of: string): void => {
    const kept = Object.fromEntries(["feed", "range", "from", "to"].map((name) => [name, params.get(name)]));
    location.hash = linkTo(page, { ...kept, of });
  };
  return feeds.length > 1 && <Choice label="Feed to show" options={feeds} value={shown.id} onChange={show} />;
}

export function PageHead({
  title,
  about,
  children,
}: {
  title: string;
  about: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <header className="page-head">
      <div>
        <h1>{title}</h1>
        <p>{about}</p>
      </div>
      <div className="controls">{children}</div>
    </header>
  );
}

interface FeedPageProps extends PeriodDefaults {
  title: string;
  feeds: readonly Feed[];
  children(period: Period): ReactNode;
}

/** The frame of a page of charts about one feed in one range of time. */
export function FeedPage(props: FeedPageProps): ReactNode {
  const feed = useShownFeed(props.feeds);
  return <OneFeed key={feed.id} feed={feed} {...props} />;
}

function OneFeed({ title, feed, feeds, children, ...defaults }: FeedPageProps & { feed: Feed }): ReactNode {
  const { params } = useAddress();
  const recorded = useRecordedSpan(feed);
  if (!recorded) return <Loading />;
  const period = periodOf(feed, recorded, params, defaults);
  return (
    <div className="page">
      <PageHead title={title} about={`${feed.name} · ${spanText(period.from, period.to, feed.zone)} · ${feed.zone}`}>
        <FeedSwitch feeds={feeds} />
        <RangePicker period={period} recorded={recorded} />
      </PageHead>
      <div className="cards">{children(period)}</div>
    </div>
  );
}

export function RangePicker({ period, recorded }: { period: Period; recorded: Span }): ReactNode {
  const useful = PRESETS.filter(({ id, lengthMs }) => id === "all" || lengthMs < recorded.to - recorded.from);
  const setSpan = ({ from, to }: Span): void => {
    if (from < to) changeView({ range: null, from: iso(from), to: iso(to) });
  };
  const choose = (id: string): void =>
    id === "custom" ? setSpan(period) : changeView({ range: id, from: null, to: null });
  return (
    <>
      <Segments
        label="Time range"
        options={[...useful, { id: "custom", name: "Custom" }]}
        value={period.preset}
        onChange={choose}
      />
      {period.preset === "custom" && (
        <div className="custom-range">
          <MomentInput
            label="From"
            value={period.from}
            zone={period.zone}
            onChange={(from) => setSpan({ from, to: period.to })}
          />
          <MomentInput
            label="To"
            value={period.to}
            zone={period.zone}
            onChange={(to) => setSpan({ from: period.from, to })}
          />
        </div>
      )}
    </>
  );
}
