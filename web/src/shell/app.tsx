import { Component, type ReactNode, Suspense, useEffect, useMemo, useRef } from "react";
import { HOME, setToken, token } from "../api/client.js";
import { CATALOGUE, contemporaries, type Feed, feedsOf } from "../api/feeds.js";
import { useGeographic } from "../api/geographic.js";
import { openQuestions, useQuery } from "../api/use-query.js";
import { SECOND } from "../text/time.js";
import { linkTo, useAddress } from "../view/address.js";
import { useStore } from "../view/store.js";
import { switchTheme } from "../view/theme.js";
import { Icon, IconButton } from "./icon.js";
import { Failure, Loading, Notice } from "./notice.js";
import { openingPage, PAGES, titleOf } from "./pages.js";

export function App(): ReactNode {
  const { data, error, retry } = useQuery(CATALOGUE, { refreshMs: 5 * SECOND });
  const all = useGeographic(useMemo(() => (data ? feedsOf(data) : []), [data]));
  const { page: pageId, params } = useAddress();
  const main = useRef<HTMLElement>(null);

  const feedId = params.get("feed");
  const together = contemporaries(all);
  const chosen = feedId === null ? together : all.filter(({ id }) => id === feedId);
  const offered = PAGES.filter(({ fits }) => chosen.some(fits));
  const page = PAGES.find(({ id }) => id === pageId) ?? openingPage(chosen);
  const feeds = page.id === "feeds" ? [...new Set([...chosen, ...all])] : chosen.filter(page.fits);
  const title = titleOf(page, chosen);
  // The feed and the time range follow the user from page to page.
  const carried = Object.fromEntries(["feed", "range", "from", "to"].map((name) => [name, params.get(name)]));

  useEffect(() => {
    document.title = `${title} · Movelake`;
    main.current?.scrollTo(0, 0);
  }, [title]);

  const chooseFeed = (id: string): void => {
    const next = id ? all.filter((feed) => feed.id === id) : together;
    location.hash = linkTo(next.some(page.fits) ? page.id : "", { feed: id || null });
  };

  const content = (): ReactNode => {
    if (!data) return error ? <Failure message={error} retry={retry} /> : <Loading />;
    if (all.length === 0) return <EmptyLake />;
    if (chosen.length === 0) return <Notice title={`There is no feed "${feedId}"`}>Choose another at the top.</Notice>;
    const mayYetFit = page.id === "map" && chosen.some((feed) => feed.hasGeographicEmissions === undefined);
    if (feeds.length === 0) return mayYetFit ? <Loading /> : <NoData pageId={page.id} />;
    return <page.View feeds={feeds} baseMap={data.server.baseMap} />;
  };

  return (
    <div className="app">
      <button type="button" className="skip primary" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header className="top-bar">
        <a className="brand" href="#/" aria-label="Movelake">
          <img src={`${HOME}icon.svg`} alt="" />
          <span>Movelake</span>
        </a>
        <nav aria-label="Pages">
          {offered.map((each) => (
            <a key={each.id} href={linkTo(each.id, carried)} aria-current={each === page ? "page" : undefined}>
              <Icon name={each.id} />
              {titleOf(each, chosen)}
            </a>
          ))}
        </nav>
        <div className="top-tools">
          {chosen.some(({ simulated }) => simulated) && (
            <span className="badge warning" title="This data is made up by a simulation.">
              Simulated
            </span>
          )}
          {all.length > 0 && <FeedPicker all={all} together={together} value={feedId} onChange={chooseFeed} />}
          <a className="icon-button" href={`${HOME.pathname}playground/`} aria-label="Playground" title="Playground">
            <Icon name="code" />
          </a>
          <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
          <ForgetToken />
        </div>
        <Progress />
      </header>
      <main ref={main} tabIndex={-1}>
        {data && error && (
          <p className="banner" role="alert">
            {error} Still trying.
          </p>
        )}
        <PageBoundary key={`${page.id} ${feedId}`}>
          <Suspense fallback={<Loading />}>{content()}</Suspense>
        </PageBoundary>
      </main>
    </div>
  );
}

interface FeedPickerProps {
  all: readonly Feed[];
  together: readonly Feed[];
  value: string | null;
  onChange(id: string): void;
}

function FeedPicker({ all, together, value, onChange }: FeedPickerProps): ReactNode {
  const only = together.length === 1 ? together[0]!.id : undefined;
  return (
    <select aria-label="Feed" value={value ?? only ?? ""} onChange={({ target }) => onChange(target.value)}>
      {only === undefined && <option value="">{together.length === all.length ? "All feeds" : "Newest feeds"}</option>}
      {value !== null && !all.some(({ id }) => id === value) && <option value={value}>Choose a feed</option>}
      {all.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}

function ForgetToken(): ReactNode {
  const forget = (): void => {
    setToken(null);
    location.reload();
  };
  return useStore(token) !== null && <IconButton icon="key" label="Forget the token" onClick={forget} />;
}

function Progress(): ReactNode {
  return <div className="progress" aria-busy={useStore(openQuestions) > 0} />;
}

function EmptyLake(): ReactNode {
  return (
    <Notice title="The lake is empty">
      Add a feed to <code>movelake.yaml</code> and restart, or load files with{" "}
      <code>movelake import FILE --feed NAME</code>. To look around first, run <code>movelake demo</code>.
    </Notice>
  );
}

function NoData({ pageId }: { pageId: string }): ReactNode {
  return pageId === "models" ? (
    <Notice title="No model has been trained yet">
      Train one with <code>movelake train KIND --feed NAME</code>, or list it under <code>models</code> in the
      configuration.
    </Notice>
  ) : (
    <Notice title="There is no data for this page">Choose another feed at the top, or another page.</Notice>
  );
}

/** Keeps the navigation alive when a page fails, as when its script is gone after an upgrade of the server. */
class PageBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(thrown: unknown): { message: string } {
    return { message: thrown instanceof Error ? thrown.message : String(thrown) };
  }

  override render(): ReactNode {
    const { message } = this.state;
    return message === undefined ? this.props.children : <Failure message={message} retry={() => location.reload()} />;
  }
}
