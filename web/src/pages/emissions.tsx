import type { ReactNode } from "react";
import { useQuery } from "../api/use-query.js";
import { Card, Figures, seriesColour } from "../charts/card.js";
import { Bars } from "../charts/tables.js";
import { TimeChart } from "../charts/time-chart.js";
import { Segments } from "../shell/controls.js";
import { FeedPage } from "../shell/feed-page.js";
import type { PageProps } from "../shell/pages.js";
import { counted, greatest, mass, massUnit, sum } from "../text/quantities.js";
import { MINUTE } from "../text/time.js";
import { changeView, choiceIn, linkTo, useAddress } from "../view/address.js";
import type { Period } from "../view/period.js";

const POLLUTANTS = [
  { id: "CO2", name: "CO₂", field: "co2Grams", title: "Carbon dioxide" },
  { id: "CO", name: "CO", field: "coGrams", title: "Carbon monoxide" },
  { id: "NOX", name: "NOx", field: "noxGrams", title: "Nitrogen oxides" },
  { id: "PMX", name: "PMx", field: "pmxGrams", title: "Particulates" },
  { id: "HC", name: "HC", field: "hcGrams", title: "Hydrocarbons" },
  { id: "FUEL", name: "Fuel", field: "fuelGrams", title: "Fuel burnt" },
] as const;
const GRAMS = {
  co2Grams: true,
  coGrams: true,
  noxGrams: true,
  pmxGrams: true,
  hcGrams: true,
  fuelGrams: true,
} as const;
// The sixth colour is for all other types.
const NAMED_TYPES = 5;

export default function EmissionsPage({ feeds }: PageProps): ReactNode {
  return (
    <FeedPage title="Emissions" feeds={feeds} preset="24h" leastWindowMs={MINUTE / 6}>
      {(period) => <Emissions period={period} />}
    </FeedPage>
  );
}

function Emissions({ period }: { period: Period }): ReactNode {
  const { params } = useAddress();
  const { id: by, field, title } = choiceIn(params, "pollutant", POLLUTANTS);
  const $ = period.scope;
  const totals = useQuery({ emissionTotals: { $, ...GRAMS, vehicleSeconds: true } });
  const windows = useQuery({
    emissionWindows: {
      $: { ...$, size: period.size, byVehicleType: true },
      start: true,
      end: true,
      vehicleType: true,
      ...GRAMS,
    },
  });
  const byType = useQuery({ emissionsByVehicleType: { $, vehicleType: true, vehicles: true, ...GRAMS } });
  const byLink = useQuery({ emissionsByLink: { $: { ...$, by, first: 8 }, linkId: true, ...GRAMS } });
  // In the order of their carbon dioxide, so that a type keeps its colour from one pollutant to the next.
  const types = byType.data?.emissionsByVehicleType.map(({ vehicleType }) => vehicleType) ?? [];
  const placeOf = (type: string | null): number =>
    types.includes(type) ? Math.min(types.indexOf(type), NAMED_TYPES) : NAMED_TYPES;

  return (
    <>
      <Card
        title="Totals"
        about="Mass emitted by all vehicles in the range"
        width="full"
        answer={totals}
        isEmpty={(data) => data.emissionTotals.vehicleSeconds === 0}
      >
        {({ emissionTotals }) => (
          <Figures figures={POLLUTANTS.map((each) => [each.title, mass(emissionTotals[each.field])])} />
        )}
      </Card>
      <Card
        title={`${title} over time`}
        about={`Mass in each ${period.sizeText}, by vehicle type`}
        width="full"
        answer={windows}
        controls={
          <Segments
            label="Pollutant"
            options={POLLUTANTS}
            value={by}
            onChange={(pollutant) => changeView({ pollutant })}
          />
        }
        isEmpty={(data) => data.emissionWindows.length === 0}
      >
        {({ emissionWindows }) => {
          const stacks = new Map<string, { start: string; end: string; grams: number[] }>();
          for (const { start, end, vehicleType, [field]: grams } of emissionWindows) {
            const stack = stacks.get(start) ?? { start, end, grams: Array<number>(NAMED_TYPES + 1).fill(0) };
            stack.grams[placeOf(vehicleType)]! += grams ?? 0;
            stacks.set(start, stack);
          }
          const rows = [...stacks.values()];
          const [unit, size] = massUnit(greatest(rows, ({ grams }) => sum(grams, Number)));
          const series = [...types.slice(0, NAMED_TYPES), undefined].map((type) => {
            const place = type === undefined ? NAMED_TYPES : placeOf(type);
            const name = type === undefined ? "Other types" : (type ?? "No type");
            return {
              name,
              colour: seriesColour(place),
              value: ({ grams }: { grams: number[] }) => grams[place]! / size,
            };
          });
          const hasOthers = types.length === 0 || rows.some(({ grams }) => grams[NAMED_TYPES]! > 0);
          return (
            <TimeChart
              period={period}
              windows={rows}
              kind="bars"
              height={280}
              unit={unit}
              series={hasOthers ? series : series.slice(0, -1)}
            />
          );
        }}
      </Card>
      <Card
        title="By vehicle type"
        about={`${title}, mass in the range`}
        answer={byType}
        isEmpty={() => types.length === 0}
      >
        {(data) => (
          <Bars
            bars={data.emissionsByVehicleType
              .map(({ vehicleType, vehicles, [field]: grams }) => ({
                name: `${vehicleType ?? "No type"} (${counted(vehicles, "vehicle")})`,
                value: grams ?? 0,
                text: mass(grams),
                colour: seriesColour(placeOf(vehicleType)),
              }))
              .sort((a, b) => b.value - a.value)
              .slice(0, 12)}
          />
        )}
      </Card>
      <Card
        title="Dirtiest links"
        about={`${title}, mass in the range`}
        answer={byLink}
        isEmpty={(data) => data.emissionsByLink.length === 0}
      >
        {(data) => (
          <Bars
            bars={data.emissionsByLink.map(({ linkId, [field]: grams }) => ({
              name: linkId,
              value: grams ?? 0,
              text: mass(grams),
              href: linkTo("traffic", { link: linkId, pollutant: null }, params),
            }))}
          />
        )}
      </Card>
    </>
  );
}
