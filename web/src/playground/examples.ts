import { type Feed, has } from "../api/feeds.js";
import { DAY, HOUR, iso, MINUTE, rangeOf } from "../text/time.js";

export interface Example {
  query: string;
  variables: string;
}

interface Template {
  fits(feed: Feed): boolean;
  query: string;
  variables(feed: Feed): Record<string, unknown>;
}

const FEEDS = `# Ctrl-Enter runs a query. Ctrl-Space completes a name.
# The book on the left describes every field.
query Feeds {
  feeds {
    id
    health
    latestObservation
    tables { name rows }
  }
}
`;

const newest = ({ id, isLive, span }: Feed): Record<string, unknown> => ({
  feed: id,
  at: isLive ? null : iso(span.to),
});

const last =
  (lengthMs: number): Template["variables"] =>
  (feed) => {
    const to = Math.ceil(feed.span.to / MINUTE) * MINUTE;
    return { feed: feed.id, range: rangeOf({ from: Math.floor((to - lengthMs) / HOUR) * HOUR, to }) };
  };

const TEMPLATES: Template[] = [
  {
    fits: (feed) => has(feed, "vehicle_locations"),
    variables: newest,
    query: `# Where every vehicle was at an instant. Null is now.
query Vehicles($feed: ID!, $at: DateTime) {
  vehicles(feed: $feed, at: $at) {
    id
    routeId
    latitude
    longitude
    delaySeconds
  }
}
`,
  },
  {
    fits: (feed) => feed.isLive && has(feed, "vehicle_locations"),
    variables: ({ id }) => ({ feed: id }),
    query: `# All vehicles, then those that move, until stopped.
subscription Live($feed: ID!) {
  vehicles(feed: $feed) {
    id
    observedAt
    latitude
    longitude
  }
}
`,
  },
  {
    fits: (feed) => has(feed, "stop_visits"),
    variables: last(DAY),
    query: `# On time is from one minute early to five minutes late.
query Punctuality($feed: ID!, $range: TimeRange!) {
  punctualityByRoute(feed: $feed, range: $range) {
    routeId
    visits
    onTimeShare
    medianDelaySeconds
  }
}
`,
  },
  {
    fits: (feed) => has(feed, "station_status"),
    variables: last(DAY),
    query: `# How full the stations were, in percent, hour by hour.
query Bikes($feed: ID!, $range: TimeRange!) {
  utilisationWindows(feed: $feed, range: $range, size: "1h") {
    start
    mean
    weather { temperatureC }
  }
}
`,
  },
  {
    fits: (feed) => has(feed, "link_observations"),
    variables: last(HOUR),
    query: `# The five fastest road links, in metres per second.
query Traffic($feed: ID!, $range: TimeRange!) {
  fastestLinks(feed: $feed, range: $range, top: 5) {
    rank
    linkId
    value
  }
}
`,
  },
  {
    fits: (feed) => has(feed, "emissions"),
    variables: last(HOUR),
    query: `query Emissions($feed: ID!, $range: TimeRange!) {
  emissionsByVehicleType(feed: $feed, range: $range) {
    vehicleType
    vehicles
    co2Grams
    noxGrams
  }
}
`,
  },
  {
    fits: (feed) => has(feed, "models"),
    variables: ({ id }) => ({ feed: id }),
    query: `# Skill: the share of the baseline's error removed.
query Models($feed: ID!) {
  models(feed: $feed) {
    kind
    algorithm
    serving
    skill
  }
}
`,
  },
];

/** One example for each kind of data that the server has, asking about the time for which it has it. */
export function examplesFor(feeds: readonly Feed[]): Example[] {
  const liveFirst = feeds.toSorted((a, b) => b.span.to - a.span.to);
  const fitted = TEMPLATES.flatMap(({ fits, query, variables }) => {
    const feed = liveFirst.find(fits);
    return feed ? [{ query, variables: JSON.stringify(variables(feed), null, 2) }] : [];
  });
  return [{ query: FEEDS, variables: "" }, ...fitted];
}
