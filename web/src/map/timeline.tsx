import { type ReactNode, useEffect, useRef, useState } from "react";
import { openQuestions } from "../api/use-query.js";
import { Menu, MomentInput } from "../shell/controls.js";
import { Icon, IconButton } from "../shell/icon.js";
import { DAY, floorInZone, HOUR, MINUTE, momentText, roundStep, SECOND, type Span, tickText } from "../text/time.js";
import { changeView, choiceIn, useAddress } from "../view/address.js";

interface TimelineProps {
  span: Span;
  zone: string;
  /** Undefined is live. */
  at: number | undefined;
  canBeLive: boolean;
  /** For bike stations alone, which change by the hour. */
  isSlow: boolean;
  onChange(at: number | undefined): void;
  /** How many times faster than life the map's time runs. A jump is infinitely fast. */
  onPace(pace: number): void;
}

const speeds = (...factors: number[]) => factors.map((factor) => ({ id: String(factor), name: `${factor}×` }));
const SPEEDS = { quick: speeds(30, 5, 120, 600), slow: speeds(3600, 600, 14_400) };
const PLAY_STEP_MS = SECOND;
const DRAG_STEP_MS = 200;

/** Calls `step` at an interval, but lets the answers to its last call arrive first, unless they take very long. */
function usePaced(isOn: boolean, intervalMs: number, step: () => void): void {
  const newest = useRef(step);
  newest.current = step;
  useEffect(() => {
    if (!isOn) return;
    let steppedAt = performance.now() - intervalMs;
    const timer = setInterval(() => {
      const waitedMs = performance.now() - steppedAt;
      if (waitedMs < intervalMs || (openQuestions.get() > 0 && waitedMs < 10 * SECOND)) return;
      steppedAt = performance.now();
      newest.current();
    }, 40);
    return () => clearInterval(timer);
  }, [isOn, intervalMs]);
}

export function Timeline({ span, zone, at, canBeLive, isSlow, onChange, onPace }: TimelineProps): ReactNode {
  const offered = isSlow ? SPEEDS.slow : SPEEDS.quick;
  const speed = choiceIn(useAddress().params, "speed", offered);
  const [isPlaying, setPlaying] = useState(false);
  const [dragged, setDragged] = useState<number>();
  const shown = dragged ?? at ?? span.to;

  // The slider covers one stretch of a long recording, so that it stays fine enough to pick a minute.
  const [stretchMs, notchMs] = isSlow
    ? [7 * DAY, 10 * MINUTE]
    : [DAY, span.to - span.from > 2 * HOUR ? MINUTE : 10 * SECOND];
  const end = Math.ceil(span.to / notchMs) * notchMs;
  const stretchesBack = useRef(0);
  const behind = (end - Math.min(end, Math.max(span.from, shown))) / stretchMs;
  if (behind < stretchesBack.current || behind > stretchesBack.current + 1) stretchesBack.current = Math.floor(behind);
  const to = end - stretchesBack.current * stretchMs;
  const from = Math.min(to - notchMs, Math.max(to - stretchMs, Math.floor(span.from / notchMs) * notchMs));

  const goTo = (next: number): void => onChange(next >= span.to ? undefined : Math.round(next / SECOND) * SECOND);
  const jumpTo = (next: number): void => {
    setPlaying(false);
    goTo(next);
  };
  usePaced(isPlaying, PLAY_STEP_MS, () => {
    const next = shown + Number(speed.id) * PLAY_STEP_MS;
    if (next >= span.to) setPlaying(false);
    goTo(next);
  });
  usePaced(dragged !== undefined, DRAG_STEP_MS, () => {
    goTo(shown);
    setDragged(undefined);
  });
  useEffect(() => onPace(isPlaying ? Number(speed.id) : Number.POSITIVE_INFINITY), [onPace, isPlaying, speed.id]);

  const playOrPause = (): void => {
    if (!isPlaying && shown >= span.to) goTo(Math.max(span.from, span.to - (isSlow ? 3 * DAY : HOUR)));
    setPlaying(!isPlaying);
  };

  const tickMs = roundStep({ from, to }, innerWidth > 1000 ? 12 : 5, MINUTE);
  const ticks: number[] = [];
  for (let tick = floorInZone(from, tickMs, zone) + tickMs; tick < to; tick += tickMs) ticks.push(tick);
  const stretchName = isSlow ? "week" : "day";

  return (
    <section className="panel timeline" aria-label="Time">
      <button
        type="button"
        className="primary play"
        aria-label={isPlaying ? "Pause" : "Replay"}
        title={isPlaying ? "Pause" : "Replay"}
        onClick={playOrPause}
      >
        <Icon name={isPlaying ? "pause" : "play"} />
      </button>
      <Menu
        label="Replay speed"
        options={offered.toSorted((a, b) => Number(a.id) - Number(b.id))}
        value={speed.id}
        onChange={(id) => changeView({ speed: id }, "replace")}
      />
      <div className="track">
        {span.to - span.from > stretchMs && (
          <IconButton
            icon="previous"
            label={`A ${stretchName} earlier`}
            disabled={shown <= span.from + SECOND}
            onClick={() => jumpTo(Math.max(span.from + SECOND, shown - stretchMs))}
          />
        )}
        <div className="slider">
          <input
            type="range"
            aria-label="Time slider"
            aria-valuetext={momentText(shown, zone)}
            min={from}
            max={to}
            step={notchMs}
            value={shown >= span.to ? to : shown}
            onChange={({ target }) => {
              setPlaying(false);
              setDragged(Math.min(Number(target.value), span.to));
            }}
          />
          <div className="ticks" aria-hidden="true">
            {ticks.map((tick) => (
              <span key={tick} style={{ left: `${(100 * (tick - from)) / (to - from)}%` }}>
                {tickText(tick, zone)}
              </span>
            ))}
          </div>
        </div>
        {span.to - span.from > stretchMs && (
          <IconButton
            icon="next"
            label={`A ${stretchName} later`}
            disabled={shown >= span.to}
            onClick={() => jumpTo(shown + stretchMs)}
          />
        )}
      </div>
      <div className="moment">
        <MomentInput label={`Time shown, in ${zone}`} value={shown} zone={zone} onChange={jumpTo} />
        <small>{zone}</small>
      </div>
      {canBeLive && (
        <button type="button" className="live" aria-pressed={at === undefined} onClick={() => jumpTo(span.to)}>
          Live
        </button>
      )}
    </section>
  );
}
