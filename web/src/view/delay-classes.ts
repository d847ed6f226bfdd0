/** On time ends where the API's punctuality does by default: at one minute early and five late. */
export const DELAY_CLASSES = [
  { colour: "early", name: "Early" },
  { colour: "on-time", name: "Up to 2 min late" },
  { colour: "slipping", name: "2–5 min late" },
  { colour: "late", name: "5–10 min late" },
  { colour: "very-late", name: "Over 10 min late" },
  { colour: "unmeasured", name: "Delay unknown" },
] as const;

export const VERY_LATE = 4;
export const UNMEASURED = 5;

/** An index into `DELAY_CLASSES`. A train that its provider flags as held up counts among the latest. */
export function delayClassOf(seconds: number | null, isFlagged: boolean | null = false): number {
  if (isFlagged) return VERY_LATE;
  if (seconds === null) return UNMEASURED;
  return seconds < -60 ? 0 : seconds <= 120 ? 1 : seconds <= 300 ? 2 : seconds <= 600 ? 3 : VERY_LATE;
}

export const delayColour = (delayClass: number): string => `var(--${DELAY_CLASSES[delayClass]!.colour})`;
