import "graphiql/style.css";
import "../styles/theme.css";
import "../styles/playground.css";
import { GraphiQL, type GraphiQLProps } from "graphiql";
import { type ReactNode, useState } from "react";
import { createRoot } from "react-dom/client";
import { HOME } from "../api/client.js";
import { CATALOGUE, feedsOf } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { IconButton } from "../shell/icon.js";
import { Failure, Loading } from "../shell/notice.js";
import { TokenForm, TokenGate } from "../shell/token-prompt.js";
import { recall, remember, useStore } from "../view/store.js";
import { switchTheme, theme } from "../view/theme.js";
import { type Example, examplesFor } from "./examples.js";
import { fetcher } from "./fetcher.js";

// Stored tabs would hide the examples, which follow the data. The address keeps the open query instead.
const UNSTORED = /:(tabState|query|variables|operationName)$/;
const storage: GraphiQLProps["storage"] = {
  getItem: (key) => (UNSTORED.test(key) ? null : recall(key)),
  setItem: (key, value) => remember(key, UNSTORED.test(key) ? null : value),
  removeItem: (key) => remember(key, null),
  clear: () => remember("graphiql:queries", null),
  length: 0,
};

function linkedQuery(): Example[] {
  const params = new URLSearchParams(location.hash.slice(1) || location.search);
  const query = params.get("query");
  return query ? [{ query, variables: params.get("variables") ?? "" }] : [];
}

const keepInAddress: GraphiQLProps["onTabChange"] = ({ tabs, activeTabIndex }) => {
  const { query, variables } = tabs[activeTabIndex] ?? {};
  history.replaceState(null, "", `#${new URLSearchParams({ query: query ?? "", variables: variables ?? "" })}`);
};

function Editor({ examples }: { examples: Example[] }): ReactNode {
  const [tabs] = useState(() => {
    const linked = linkedQuery();
    return [...linked, ...examples.filter(({ query }) => query !== linked[0]?.query)];
  });
  return (
    <GraphiQL
      fetcher={fetcher}
      storage={storage}
      defaultTabs={tabs}
      // GraphiQL leaves out the variables of the tab that it opens on.
      variables={tabs[0]?.variables}
      onTabChange={keepInAddress}
      forcedTheme={useStore(theme)}
      defaultEditorToolsVisibility="variables"
      isHeadersEditorEnabled={false}
      showPersistHeadersSettings={false}
    />
  );
}

function Playground(): ReactNode {
  const { data, error, retry } = useQuery(CATALOGUE);
  const [isAsking, setAsking] = useState(false);
  return (
    <div className="playground">
      <header className="top-bar">
        <a className="brand" href={HOME.pathname}>
          <img src={`${HOME}icon.svg`} alt="" />
          Movelake
        </a>
        <h1>Playground</h1>
        <div className="top-tools">
          {isAsking && <TokenForm onDone={() => setAsking(false)} />}
          <IconButton icon="key" label="Set a token, as mutations need" onClick={() => setAsking(!isAsking)} />
          <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
        </div>
      </header>
      <main>
        {data ? (
          <Editor examples={examplesFor(feedsOf(data))} />
        ) : error ? (
          <Failure message={error} retry={retry} />
        ) : (
          <Loading />
        )}
      </main>
    </div>
  );
}

// Only a link or the user changes the fragment in a way that fires this.
addEventListener("hashchange", () => location.reload());

createRoot(document.getElementById("root")!).render(
  <TokenGate>
    <Playground />
  </TokenGate>,
);
