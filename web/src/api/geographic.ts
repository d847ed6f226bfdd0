import { useEffect, useMemo, useRef, useState } from "react";
import { MINUTE, rangeOf } from "../text/time.js";
import { client } from "./client.js";
import { type Feed, has } from "./feeds.js";
import { openQuestions } from "./use-query.js";

/** A simulation keeps one kind of coordinates throughout, so its last minute tells, unless nothing drove in it. */
async function emitsOnEarth({ id, span }: Feed): Promise<boolean> {
  for (const from of [span.to - MINUTE, span.from]) {
    const { emissionsByCell } = await client.query({
      emissionsByCell: { $: { feed: id, range: rangeOf({ from, to: span.to }), first: 1 }, isGeographic: true },
    });
    if (emissionsByCell[0]) return emissionsByCell[0].isGeographic;
  }
  return false;
}

/** The feeds, with `hasGeographicEmissions` as it becomes known. Each is asked once. */
export function useGeographic(feeds: readonly Feed[]): Feed[] {
  const [answers, setAnswers] = useState<ReadonlyMap<string, boolean>>(new Map());
  const asked = useRef(new Set<string>());
  useEffect(() => {
    for (const feed of feeds) {
      if (!has(feed, "emissions") || asked.current.has(feed.id)) continue;
      asked.current.add(feed.id);
      openQuestions.set(openQuestions.get() + 1);
      void emitsOnEarth(feed)
        // The map is then offered, and shows what is wrong.
        .catch(() => true)
        .then((answer) => setAnswers((known) => new Map(known).set(feed.id, answer)))
        .finally(() => openQuestions.set(openQuestions.get() - 1));
    }
  }, [feeds]);
  return useMemo(
    () => feeds.map((feed) => ({ ...feed, hasGeographicEmissions: has(feed, "emissions") && answers.get(feed.id) })),
    [feeds, answers],
  );
}
