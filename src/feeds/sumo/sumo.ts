import { UserError } from "../../base/errors.js";
import { emissions, linkObservations } from "../../lake/tables/road.js";
import { isPosition } from "../coordinates.js";
import type { Format } from "../format.js";
import { headOf } from "../input.js";
import { isWebPage, notAFeed, payloadText } from "../json.js";
import { requireStart, simulatedInstant } from "../road/simulation-time.js";
import { ABSENT, type Cells, RowFault } from "../tabular/cells.js";
import { HEAD_BYTES } from "../tabular/encoding.js";
import { hasHeaderOf } from "../tabular/header.js";
import type { Layout, Positions, RowHandler } from "../tabular/layout.js";
import { csvRows } from "../tabular/read-csv.js";
import { SUMO_OUTPUT, type SumoColumn, secondsOf } from "./columns.js";
import { describeRun, type Run } from "./run.js";
import { isSumoXml, xmlRows } from "./xml.js";

/** The densities by which SUMO's HBEFA3 model turned mass into volume. */
const PETROL_MG_PER_ML = 742;
const DIESEL_MG_PER_ML = 836;
/** A milligram of fuel burns to about 3 mg of CO2, and a millilitre to about 2,300. */
const MAX_CO2_PER_FUEL_MG = 100;
const MAX_KNOWN_LANES = 200_000;

/** A time, an id and an x could be any table, so it takes one of SUMO's own words as well. */
const SURE_MARKS: Layout<SumoColumn> = { ...SUMO_OUTPUT, required: [["time"], ["id"], ["lane", "edge", "co2"]] };

type At = Positions<SumoColumn>;

function isDiesel(emissionClass: string | null): boolean {
  return /_D(_|$)|diesel|\/(HDV|Bus|Coach)/i.test(emissionClass ?? "") && !/_G(_|$)|petrol/i.test(emissionClass ?? "");
}

function hasEmissions(at: At): boolean {
  return Math.max(at.co, at.co2, at.hc, at.nox, at.pmx, at.fuel, at.electricity) !== ABSENT;
}

function createRowHandler(run: Run, start: number, fetchedAt: number | null): RowHandler<SumoColumn> {
  const { stepSeconds, perSecond, isGeo } = run;
  let { fuelUnit } = run;
  const edges = new Map<string, string>();

  function edgeOf(lane: string): string {
    let edge = edges.get(lane);
    if (edge === undefined) {
      edge = lane.replace(/_\d+$/, "");
      if (edges.size < MAX_KNOWN_LANES) edges.set(lane, edge);
    }
    return edge;
  }

  function rate(cells: Cells, column: number): number | null {
    const value = cells.number(column);
    return value === null || perSecond === 1 ? value : finiteOrNull(value * perSecond);
  }

  function fuelMg(cells: Cells, at: At, co2: number | null, emissionClass: string | null): number | null {
    const fuel = rate(cells, at.fuel);
    if (!fuel) return fuel;
    // Row by row, so that one odd row can't change the unit of all the others.
    if (run.fuelUnit === undefined && co2) fuelUnit = co2 / fuel > MAX_CO2_PER_FUEL_MG ? "ml" : "mg";
    if (fuelUnit === undefined && at.co2 !== ABSENT) return null;
    if (fuelUnit === undefined) {
      throw new UserError(
        "BAD_INPUT",
        `${cells.place}: the fuel, ${fuel}, is in ml/s if SUMO was older than 1.14, else in mg/s, and the file has ` +
          "neither a version nor CO2 to tell by. Say which with --units mg or --units ml.",
      );
    }
    return fuelUnit === "mg"
      ? fuel
      : finiteOrNull(fuel * (isDiesel(emissionClass) ? DIESEL_MG_PER_ML : PETROL_MG_PER_ML));
  }

  return (cells, at, batch) => {
    const vehicleId = cells.key(at.id);
    const lane = cells.text(at.lane);
    const edge = lane === null ? cells.text(at.edge) : edgeOf(lane);
    const seconds = secondsOf(cells, at.time);
    const speed = cells.number(at.speed);
    const x = cells.number(at.x);
    const y = cells.number(at.y);
    // An empty time step, or a row about a person or a container.
    const isNoVehicle = edge === null && speed === null && x === null && cells.text(at.id) === null;
    if (isNoVehicle && seconds !== null && cells.text(at.co2) === null) return;
    if (vehicleId === null) throw new RowFault("missing_id", "it has no vehicle id.");
    const observedAt = simulatedInstant(start, seconds);
    const isInJunction = edge?.charCodeAt(0) === 0x3a;
    const linkId = isInJunction ? null : edge;
    const vehicleType = cells.text(at.type);
    const isPlaced = isGeo && isPosition(y, x);
    const positionMeters = cells.number(at.pos);
    if (hasEmissions(at)) {
      const emissionClass = cells.text(at.eclass);
      const co2 = rate(cells, at.co2);
      batch.rows(emissions).push({
        vehicle_id: vehicleId,
        observed_at: observedAt,
        step_seconds: stepSeconds,
        link_id: linkId,
        lane_id: lane,
        vehicle_type: vehicleType,
        emission_class: emissionClass,
        co_mg_s: rate(cells, at.co),
        co2_mg_s: co2,
        hc_mg_s: rate(cells, at.hc),
        nox_mg_s: rate(cells, at.nox),
        pmx_mg_s: rate(cells, at.pmx),
        fuel_mg_s: fuelMg(cells, at, co2, emissionClass),
        electricity_wh_s: rate(cells, at.electricity),
        noise_db: cells.number(at.noise),
        speed,
        x: isGeo ? null : x,
        y: isGeo ? null : y,
        latitude: isPlaced ? y : null,
        longitude: isPlaced ? x : null,
      });
    }
    batch.rows(linkObservations).push({
      vehicle_id: vehicleId,
      observed_at: observedAt,
      link_id: linkId,
      state: isInJunction ? "junction" : null,
      platoon_size: 1,
      position_meters: positionMeters,
      speed,
      vehicle_type: vehicleType,
      x: isGeo ? null : x,
      y: isGeo ? null : y,
      latitude: isPlaced ? y : null,
      longitude: isPlaced ? x : null,
      fetched_at: fetchedAt,
    });
  };
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export const sumo: Format = {
  name: "sumo",
  description: "SUMO's emission or FCD output, as XML or CSV",
  detect: (sample) =>
    isSumoXml(sample.text) || hasHeaderOf(sample, /timestep.?time/i.test(sample.text) ? SUMO_OUTPUT : SURE_MARKS),
  async *decode(input, context) {
    const start = requireStart(context, "SUMO");
    const head = payloadText(await headOf(input, HEAD_BYTES));
    const isXml = /^\s*</.test(head);
    if (isXml && (isWebPage(head) || (head.length < HEAD_BYTES / 2 && !isSumoXml(head))))
      throw notAFeed(head, "SUMO's emission or FCD output");
    const rows = isXml ? xmlRows(input, context) : csvRows(input, SUMO_OUTPUT, context);
    const run = await describeRun(rows, isXml ? head : "", context);
    yield* rows(createRowHandler(run, start, context.fetchedAt ?? null));
  },
};
