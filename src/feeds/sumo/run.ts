import { UserError } from "../../base/errors.js";
import type { DecodeOptions } from "../format.js";
import type { Cells } from "../tabular/cells.js";
import type { Positions, RowSource } from "../tabular/layout.js";
import { type SumoColumn, secondsOf } from "./columns.js";

const STEPS_TO_SEE = 5;
const MAX_ROWS_TO_SEE = 500_000;
/** A degree is at least a few kilometres wherever there are roads. */
const MAX_DEGREES_PER_METER = 0.001;

/** How a simulation was run, as far as that changes what its numbers mean. */
export interface Run {
  /** Between two outputs. */
  stepSeconds: number;
  /** What turns a pollutant's value into a rate: 1, unless the run wrote amounts per step. */
  perSecond: number;
  /** Whether x and y are longitude and latitude. */
  isGeo: boolean;
  /** Undefined when only the rows can tell. */
  fuelUnit: "mg" | "ml" | undefined;
}

/** An option from the configuration that SUMO copies into a comment at the top of its XML. */
function optionIn(head: string, name: string): string | undefined {
  return new RegExp(`<${name.replaceAll(".", "\\.")} value="([^"]*)"`).exec(head)?.[1];
}

function isOn(head: string, name: string): boolean {
  return /^(true|1|yes|on)$/i.test(optionIn(head, name) ?? "");
}

function secondsIn(head: string, name: string): number | undefined {
  const seconds = Number(optionIn(head, name));
  return seconds >= 0.001 && seconds < 1e6 ? seconds : undefined;
}

function fuelUnitOf(head: string, { units }: DecodeOptions): Run["fuelUnit"] {
  const named = units?.toLowerCase().replace("/s", "");
  if (named === "mg" || named === "ml") return named;
  if (named !== undefined) throw new UserError("BAD_INPUT", `For SUMO, --units is the fuel's: mg or ml, not ${units}.`);
  if (isOn(head, "emissions.volumetric-fuel")) return "ml";
  const [, major, minor, isNightly] =
    /\bsumo(?:[- ]gui)? (?:Version )?v?(\d+)[._](\d+)(?:[._]\d+(\+))?/i.exec(head) ?? [];
  // A nightly build is named after the release before it, so one of 1.13 may have either unit.
  if (major === undefined || (isNightly && major === "1" && minor === "13")) return undefined;
  return Number(major) > 1 || (Number(major) === 1 && Number(minor) >= 14) ? "mg" : "ml";
}

/** What the first rows show: the steps, and how far x and y move for each metre that is driven. */
class Opening {
  rows = 0;
  metersDriven = 0;
  private unitsMoved = 0;
  private fitsTheGlobe = true;
  readonly millis = new Set<number>();
  private readonly lastSeen = new Map<string, { seconds: number; x: number; y: number }>();

  look(cells: Cells, at: Positions<SumoColumn>): void {
    this.rows++;
    const seconds = secondsOf(cells, at.time);
    if (seconds === null) return;
    const [id, x, y] = [cells.key(at.id), cells.number(at.x), cells.number(at.y)];
    this.millis.add(Math.round(seconds * 1000));
    if (id === null || x === null || y === null) return;
    this.fitsTheGlobe &&= Math.abs(x) <= 180 && Math.abs(y) <= 90;
    const last = this.lastSeen.get(id);
    this.lastSeen.set(id, { seconds, x, y });
    if (!last) return;
    this.metersDriven += Math.abs(seconds - last.seconds) * (cells.number(at.speed) ?? 0);
    this.unitsMoved += Math.hypot(x - last.x, y - last.y);
  }

  get isEnough(): boolean {
    const showsUnits = !this.fitsTheGlobe || this.metersDriven > 0;
    return (this.millis.size >= STEPS_TO_SEE && showsUnits) || this.rows >= MAX_ROWS_TO_SEE;
  }

  get isGeo(): boolean {
    return this.fitsTheGlobe && this.unitsMoved > 0 && this.unitsMoved < this.metersDriven * MAX_DEGREES_PER_METER;
  }

  /** The commonest gap between times, so that neither a filtered file nor one garbled time changes it. */
  get stepSeconds(): number | undefined {
    const times = [...this.millis].sort((a, b) => a - b);
    const counts = new Map<number, number>();
    for (const [index, time] of times.slice(1).entries()) {
      const gap = time - times[index]!;
      counts.set(gap, (counts.get(gap) ?? 0) + 1);
    }
    const [commonest] = [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b);
    return commonest && commonest[0] < 1e9 ? commonest[0] / 1000 : undefined;
  }
}

/** `head` is the start of an XML file, and empty for CSV, which keeps nothing of the run's configuration. */
export async function describeRun(rows: RowSource<SumoColumn>, head: string, options: DecodeOptions): Promise<Run> {
  const fuelUnit = fuelUnitOf(head, options);
  const opening = new Opening();
  for await (const _ of rows((cells, at) => opening.look(cells, at), "survey")) if (opening.isEnough) break;
  const simulationStep = secondsIn(head, "step-length");
  const stepSeconds = opening.stepSeconds ?? secondsIn(head, "device.emissions.period") ?? simulationStep ?? 1;
  const output = head.includes("<fcd-export") ? "fcd-output" : "emission-output";
  return {
    stepSeconds,
    perSecond: isOn(head, "emission-output.step-scaled") ? 1 / (simulationStep ?? 1) : 1,
    isGeo: isOn(head, `${output}.geo`) || opening.isGeo,
    fuelUnit,
  };
}
