import { useEffect, useRef, useState } from "react";

const PACE_MS = 250;

/** Follows a value of plain data at most four times a second, so that typing and dragging don't flood the server. */
export function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  const newest = useRef(value);
  newest.current = value;
  const settledText = JSON.stringify(settled);
  const isBehind = JSON.stringify(value) !== settledText;
  // biome-ignore lint/correctness/useExhaustiveDependencies: a value that is still behind after a step needs another
  useEffect(() => {
    if (!isBehind) return;
    const timer = setTimeout(() => setSettled(newest.current), PACE_MS);
    return () => clearTimeout(timer);
  }, [isBehind, settledText]);
  return settled;
}
