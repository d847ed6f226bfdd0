import type { Random } from "../../base/random.js";
import { MINUTE, SECOND } from "../../base/time.js";
import { chance, pick, randomFor, SEEDS } from "./chance.js";
import { bridgeWaitMs } from "./disruptions.js";
import { CAR_MIX, type CarType } from "./exhaust.js";
import { cornerNumber } from "./names.js";
import { rushAt } from "./rhythm.js";
import { congestion } from "./runs.js";
import { type Corner, cornersAlong, type Path, type Pose, pathThrough, poseAlong, WEST_BANK } from "./streets.js";

/** One block of a street, in one direction. */
interface Link {
  id: string;
  from: Corner;
  to: Corner;
  path: Path;
}

/** A stretch of a journey with steady acceleration. */
interface Phase {
  start: number;
  link: Link;
  positionMeters: number;
  speed: number;
  acceleration: number;
}

interface Journey {
  id: string;
  type: CarType;
  phases: Phase[];
  end: number;
}

export interface Car extends Pose {
  id: string;
  type: CarType;
  linkId: string;
  positionMeters: number;
  speed: number;
  acceleration: number;
}

// Cars are simulated in the middle of town only. Streets are named by row, and avenues by column.
const STREETS = ["Quay", "Rope", "Bridge", "Cathedral", "Garden", "Mill", "Orchard", "College"];
const FIRST_COLUMN = 6;
const AVENUES = "West Linden Café Théâtre Market Station Customs Harbour River Wharf Kiln Bento East".split(" ");
const MAIN_ROWS = [2, 5];
const DESTINATIONS: readonly Corner[] = [
  [11, 0],
  [11, 2],
  [11, 7],
  [17, 5],
  [8, 3],
];

const SIGNAL_CYCLE_MS = 74 * SECOND;
const ACCELERATION = 1.4;
const BRAKING = 2.2;
const LONGEST_JOURNEY_MINUTES = 40;

const links = new Map<string, Link>();

function linkBetween(from: Corner, to: Corner): Link {
  const id =
    from[1] === to[1]
      ? `${STREETS[from[1]]}-Street-${Math.min(from[0], to[0]) - FIRST_COLUMN + 1}${to[0] > from[0] ? "E" : "W"}`
      : `${AVENUES[from[0] - FIRST_COLUMN]}-Avenue-${Math.min(from[1], to[1]) + 1}${to[1] > from[1] ? "N" : "S"}`;
  if (!links.has(id)) links.set(id, { id, from, to, path: pathThrough([from, to], "street") });
  return links.get(id)!;
}

/** How long until the light at a link's end turns green. Streets and avenues have it in turn. */
function redMs({ from, to }: Link, instant: number): number {
  if (!MAIN_ROWS.includes(to[1]) && cornerNumber(to) % 3 !== 0) return 0;
  const offset = chance(SEEDS.cars, cornerNumber(to)) + (from[1] === to[1] ? 0.5 : 0);
  const share = (instant / SIGNAL_CYCLE_MS + offset) % 1;
  return share < 0.45 ? 0 : (1 - share) * SIGNAL_CYCLE_MS;
}

/** Only the two main streets have bridges. */
function wayFor(random: Random): Corner[] {
  const home: Corner = [FIRST_COLUMN + Math.floor(random() * AVENUES.length), Math.floor(random() * STREETS.length)];
  const goal = pick(DESTINATIONS, random);
  const row = home[0] <= WEST_BANK !== goal[0] <= WEST_BANK ? pick(MAIN_ROWS, random) : pick([home, goal], random)[1];
  const way = cornersAlong([home, [home[0], row], [goal[0], row], goal]);
  return random() < 0.5 ? way : way.reverse();
}

function journeyOf(id: string, start: number, random: Random): Journey {
  const way = wayFor(random);
  const phases: Phase[] = [];
  const freeSpeed = 11 + 3 * random();
  let [now, speed] = [start, 0];

  for (let index = 1; index < way.length; index++) {
    const link = linkBetween(way[index - 1]!, way[index]!);
    const lengthMeters = link.path.meters.at(-1)!;
    let positionMeters = 0;
    const go = (seconds: number, acceleration: number): void => {
      phases.push({ start: now, link, positionMeters, speed, acceleration });
      positionMeters += speed * seconds + (acceleration * seconds ** 2) / 2;
      speed = Math.max(0, speed + acceleration * seconds);
      now += seconds * SECOND;
    };

    const cruise = (freeSpeed * (MAIN_ROWS.includes(link.to[1]) ? 1.1 : 0.9)) / congestion(link.from, link.to, now);
    go(Math.abs(cruise - speed) / ACCELERATION, Math.sign(cruise - speed) * ACCELERATION);
    const arrival = now + ((lengthMeters - positionMeters) / cruise) * SECOND;
    const next = way[index + 1];
    const waitMs = next ? Math.max(redMs(link, arrival), bridgeWaitMs(link.to, next, arrival)) : 0;
    if (waitMs === 0) {
      go((lengthMeters - positionMeters) / cruise, 0);
      continue;
    }
    const queueMeters = 3 + random() * (10 + 40 * rushAt(now));
    go(Math.max(0, lengthMeters - queueMeters - cruise ** 2 / (2 * BRAKING) - positionMeters) / cruise, 0);
    go(cruise / BRAKING, -BRAKING);
    go(waitMs / SECOND + queueMeters / 4, 0);
    go(Math.sqrt((2 * Math.max(0, lengthMeters - positionMeters)) / ACCELERATION), ACCELERATION);
  }
  return { id, type: pick(CAR_MIX, random), phases, end: now };
}

const started = new Map<number, Journey[]>();

function journeysStartingIn(minute: number): Journey[] {
  let journeys = started.get(minute);
  if (!journeys) {
    if (started.size > 10 * LONGEST_JOURNEY_MINUTES) started.clear();
    const random = randomFor(SEEDS.cars, minute, 1);
    const count = Math.floor(3 + 7 * rushAt(minute * MINUTE) + random());
    journeys = Array.from({ length: count }, (_, index) =>
      journeyOf(`${minute.toString(36)}.${index}`, (minute + random()) * MINUTE, random),
    );
    started.set(minute, journeys);
  }
  return journeys;
}

export function carsAt(instant: number): Car[] {
  const cars: Car[] = [];
  const thisMinute = Math.floor(instant / MINUTE);
  for (let minute = thisMinute - LONGEST_JOURNEY_MINUTES; minute <= thisMinute; minute++) {
    for (const { id, type, phases, end } of journeysStartingIn(minute)) {
      const phase = instant < end ? phases.findLast(({ start }) => start <= instant) : undefined;
      if (!phase) continue;
      const { link, acceleration } = phase;
      const seconds = (instant - phase.start) / SECOND;
      const positionMeters = phase.positionMeters + phase.speed * seconds + (acceleration * seconds ** 2) / 2;
      const speed = Math.max(0, phase.speed + acceleration * seconds);
      cars.push({
        id,
        type,
        linkId: link.id,
        positionMeters,
        speed,
        acceleration,
        ...poseAlong(link.path, positionMeters),
      });
    }
  }
  return cars;
}
