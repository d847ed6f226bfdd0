import { EARTH_RADIUS_METERS, type Point } from "../../base/geo.js";

const METERS_PER_DEGREE = (EARTH_RADIUS_METERS * Math.PI) / 180;
const SEGMENTS_PER_BOX = 16;
/** Without a shape, the road may bow this share of the straight line between two stops away from it. */
const BOW = 0.35;

/** A place on a path that is near some point. */
export interface Projection {
  alongMeters: number;
  offMeters: number;
}

/** A line on a plane that touches the earth at its middle, which is true to a percent or two over a region. */
export class Path {
  readonly lengthMeters: number;
  /** Metres from the start to each point. */
  readonly along: Float64Array;
  readonly #origin: Point;
  readonly #metersPerDegreeEast: number;
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  /** West, south, east and north of each run of segments, so that a search skips most of the line. */
  readonly #boxes: number[] = [];
  readonly #bow: number;

  /** A `sketched` path only joins the stops, so vehicles are expected to stray from it. Needs two points or more. */
  constructor(points: readonly Point[], sketched: boolean) {
    this.#origin = points[points.length >> 1]!;
    this.#metersPerDegreeEast = METERS_PER_DEGREE * Math.cos((this.#origin.latitude * Math.PI) / 180);
    this.#x = Float64Array.from(points, (point) => this.#east(point));
    this.#y = Float64Array.from(points, (point) => this.#north(point));
    this.#bow = sketched ? BOW : 0;
    this.along = new Float64Array(points.length);
    for (let at = 1; at < points.length; at++) {
      const step = Math.hypot(this.#x[at]! - this.#x[at - 1]!, this.#y[at]! - this.#y[at - 1]!);
      this.along[at] = this.along[at - 1]! + step;
    }
    this.lengthMeters = this.along.at(-1)!;
    for (let first = 0; first < points.length - 1; first += SEGMENTS_PER_BOX) {
      const last = Math.min(first + SEGMENTS_PER_BOX, points.length - 1);
      const [xs, ys] = [this.#x.subarray(first, last + 1), this.#y.subarray(first, last + 1)];
      const slack = this.#bow * (this.along[last]! - this.along[first]!);
      this.#boxes.push(Math.min(...xs) - slack, Math.min(...ys) - slack);
      this.#boxes.push(Math.max(...xs) + slack, Math.max(...ys) + slack);
    }
  }

  /** The nearest place of each pass that the path makes within `radiusMeters` of a point, in the path's order. */
  project(point: Point, radiusMeters: number): Projection[] {
    const [x, y, xs, ys, boxes] = [this.#east(point), this.#north(point), this.#x, this.#y, this.#boxes];
    const lastSegment = xs.length - 2;
    const found: Projection[] = [];
    for (let box = 0; box < boxes.length; box += 4) {
      if (x < boxes[box]! - radiusMeters || x > boxes[box + 2]! + radiusMeters) continue;
      if (y < boxes[box + 1]! - radiusMeters || y > boxes[box + 3]! + radiusMeters) continue;
      const first = (box / 4) * SEGMENTS_PER_BOX;
      // Whether the path was still closing in on the point as it reached the start of the segment.
      let closing = true;
      for (let at = first; at < first + SEGMENTS_PER_BOX && at <= lastSegment; at++) {
        const length = this.along[at + 1]! - this.along[at]!;
        if (length === 0 && at < lastSegment) continue;
        const dx = xs[at + 1]! - xs[at]!;
        const dy = ys[at + 1]! - ys[at]!;
        const reach = length === 0 ? 0 : ((x - xs[at]!) * dx + (y - ys[at]!) * dy) / length ** 2;
        if (at === first && at > 0) closing = this.#closesIn(at, x, y);
        const nearestHere = reach <= 0 ? closing : reach < 1 || at === lastSegment;
        closing = reach >= 1;
        if (!nearestHere) continue;
        const share = Math.min(1, Math.max(0, reach));
        const offMeters = Math.sqrt((x - xs[at]! - share * dx) ** 2 + (y - ys[at]! - share * dy) ** 2);
        if (offMeters > radiusMeters + this.#bow * length) continue;
        found.push({ alongMeters: this.along[at]! + share * length, offMeters });
      }
    }
    return found;
  }

  #closesIn(vertex: number, x: number, y: number): boolean {
    let before = vertex - 1;
    while (before > 0 && this.along[before] === this.along[vertex]) before--;
    const [endX, endY] = [this.#x[vertex]!, this.#y[vertex]!];
    return (x - endX) * (endX - this.#x[before]!) + (y - endY) * (endY - this.#y[before]!) >= 0;
  }

  #east({ longitude }: Point): number {
    return (((longitude - this.#origin.longitude + 540) % 360) - 180) * this.#metersPerDegreeEast;
  }

  #north({ latitude }: Point): number {
    return (latitude - this.#origin.latitude) * METERS_PER_DEGREE;
  }
}
