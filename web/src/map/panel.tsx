import type { ReactNode } from "react";
import { type Feed, has } from "../api/feeds.js";
import { useQuery } from "../api/use-query.js";
import { IconButton } from "../shell/icon.js";
import { routeLabel } from "../text/routes.js";
import { iso, MINUTE } from "../text/time.js";
import { routeColour, routeOf, type Scene } from "./scene.js";

interface PanelProps {
  title: ReactNode;
  about: string;
  onClose(): void;
  children: ReactNode;
}

export function Panel({ title, about, onClose, children }: PanelProps): ReactNode {
  return (
    <section className="panel details" aria-label="Details">
      <header>
        <div>
          <h2 tabIndex={-1}>{title}</h2>
          <p>{about}</p>
        </div>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </header>
      <div className="details-body">{children}</div>
    </section>
  );
}

export function RouteBadge({ scene, feed, id }: { scene: Scene; feed: string; id: string }): ReactNode {
  const route = routeOf(scene, { feed, id });
  return (
    <span className="route-badge" style={{ borderColor: route && routeColour(route) }}>
      {route ? routeLabel(route) : id}
    </span>
  );
}

export function Alerts({
  feed,
  at,
  ...subject
}: {
  feed: Feed;
  at: number | undefined;
  routeId?: string;
  stopId?: string;
}): ReactNode {
  const $ = { feed: feed.id, at: at === undefined ? undefined : iso(Math.floor(at / MINUTE) * MINUTE), ...subject };
  const { data } = useQuery(
    { alerts: { $, id: true, header: true, description: true } },
    { skip: !has(feed, "alerts"), refreshMs: at === undefined ? MINUTE : undefined },
  );
  return data?.alerts.map(({ id, header, description }) => (
    <details key={id} className="alert">
      <summary>{header ?? "Service alert"}</summary>
      {description}
    </details>
  ));
}
