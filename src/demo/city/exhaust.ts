/** A kind of road vehicle. The figures are plausible in size, and come from no real emission model. */
export interface CarType {
  name: string;
  emissionClass: string;
  massKg: number;
  /** Milligrams of CO, HC, NOx and PMx for each gram of fuel. Absent for an electric car. */
  perGramOfFuel?: readonly [co: number, hc: number, nox: number, pmx: number];
}

const PETROL: CarType = {
  name: "petrol",
  emissionClass: "HBEFA3/PC_G_EU4",
  massKg: 1300,
  perGramOfFuel: [38, 0.3, 1.3, 0.06],
};
const DIESEL: CarType = {
  name: "diesel",
  emissionClass: "HBEFA3/PC_D_EU4",
  massKg: 1550,
  perGramOfFuel: [1, 0.12, 12, 0.45],
};
const TRUCK: CarType = { name: "truck", emissionClass: "HBEFA3/HDV", massKg: 7500, perGramOfFuel: [6, 1.1, 24, 0.6] };
const ELECTRIC: CarType = { name: "electric", emissionClass: "Energy/unknown", massKg: 1800 };

/** Each type as often as it is seen. */
export const CAR_MIX: readonly CarType[] = [...Array(5).fill(PETROL), DIESEL, DIESEL, ELECTRIC, ELECTRIC, TRUCK];

/** Pollutants and fuel in mg/s. */
export interface Exhaust {
  co: number;
  co2: number;
  hc: number;
  nox: number;
  pmx: number;
  fuel: number;
  electricityWhPerSecond: number;
  noiseDb: number;
}

const CO2_PER_FUEL = 3.15;

/** Fuel follows the power at the wheels. A slow engine burns less completely, and a hard-working one makes NOx. */
export function exhaustOf({ massKg, perGramOfFuel }: CarType, speed: number, acceleration: number): Exhaust {
  const kilowatts = Math.max(0, massKg * speed * (acceleration + 0.12) + 0.4 * speed ** 3) / 1000;
  const fuel = perGramOfFuel ? 180 + 0.14 * massKg + 75 * kilowatts : 0;
  const [co, hc, nox, pmx] = perGramOfFuel ?? [0, 0, 0, 0];
  const unburnt = (fuel / 1000) * (0.6 + 2.4 / (1 + speed / 2));
  const hot = (fuel / 1000) * (0.85 + 0.25 * Math.max(0, acceleration));
  const engineDb = perGramOfFuel ? 52 + massKg / 600 + 2 * Math.max(0, acceleration) : 42;
  return {
    co: co * unburnt,
    co2: CO2_PER_FUEL * fuel,
    hc: hc * unburnt,
    nox: nox * hot,
    pmx: pmx * hot,
    fuel,
    electricityWhPerSecond: perGramOfFuel ? 0 : (0.5 + 1.15 * kilowatts) / 3.6,
    noiseDb: engineDb + 11 * Math.log10(1 + speed),
  };
}
