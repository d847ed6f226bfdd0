import { SECOND } from "../../base/time.js";
import { exhaustOf } from "../city/exhaust.js";
import { type Car, carsAt } from "../city/roads.js";

/** The instant of the road simulation's second 0. */
export const SIMULATION_START = Date.UTC(2024, 0, 1);

function vehicleElement(car: Car): string {
  const { co, co2, hc, nox, pmx, fuel, electricityWhPerSecond, noiseDb } = exhaustOf(
    car.type,
    car.speed,
    car.acceleration,
  );
  const two = (value: number): number => Math.round(value * 100) / 100;
  return (
    `<vehicle id="${car.id}" eclass="${car.type.emissionClass}" CO2="${two(co2)}" CO="${two(co)}" HC="${two(hc)}" ` +
    `NOx="${two(nox)}" PMx="${two(pmx)}" fuel="${two(fuel)}" electricity="${two(electricityWhPerSecond)}" ` +
    `noise="${two(noiseDb)}" type="${car.type.name}" lane="${car.linkId}_0" pos="${two(car.positionMeters)}" ` +
    `speed="${two(car.speed)}" angle="${car.headingDegrees}" ` +
    `x="${car.longitude.toFixed(6)}" y="${car.latitude.toFixed(6)}"/>\n`
  );
}

/** SUMO's emission output, in degrees, for the `steps` steps that end with the one at `instant`. */
export function emissionOutput(instant: number, stepMs: number, steps: number): string {
  const timesteps = Array.from({ length: steps }, (_, index) => {
    const time = instant - (steps - 1 - index) * stepMs;
    const vehicles = carsAt(time).map(vehicleElement).join("");
    return `<timestep time="${((time - SIMULATION_START) / SECOND).toFixed(2)}">\n${vehicles}</timestep>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<!-- simulated by movelake demo, in the format of Eclipse SUMO sumo Version 1.15.0
<configuration>
  <output><emission-output.geo value="true"/></output>
  <time><step-length value="${stepMs / SECOND}"/></time>
</configuration>
-->
<emission-export>
${timesteps.join("")}</emission-export>
`;
}
