import type { Corner } from "./streets.js";

const LANDMARKS: Readonly<Record<string, string>> = {
  "0,1": "Lighthouse Point",
  "5,0": "Seal Sands",
  "10,0": "Fish Market",
  "11,0": "Ferry Terminal",
  "12,0": "Customs House",
  "9,1": "Théâtre Royal",
  "13,1": "Old Harbour",
  "10,2": "Town Hall",
  "11,2": "Central Station",
  "12,2": "Marché Couvert",
  "14,2": "Swing Bridge West",
  "15,2": "Swing Bridge East",
  "11,3": "Cathedral Square",
  "8,3": "Café Quarter",
  "11,5": "Museum of the Sea",
  "14,5": "Mill Bridge",
  "17,5": "São Bento",
  "8,7": "Botanic Garden",
  "11,7": "University",
  "13,9": "General Hospital",
  "17,9": "Stadium",
  "6,6": "Mühlenweg",
  "19,6": "Peñasco Hill",
  "9,11": "Fjällgatan",
  "19,1": "Marina",
  "24,3": "Dune Park",
  "7,15": "Observatory",
  "2,11": "Windmill Heights",
  "21,14": "Airfield",
  "0,6": "Saltmarsh",
  "24,10": "Côte Sauvage",
  "12,15": "Reservoir",
  "24,7": "Boatyards",
  "3,14": "High Orchard",
  "1,3": "West Cliff",
};

// Both counts are prime, so no two of the first 43 × 13 corners get the same pair.
const WORDS = `Alder Amber Anchor Aspen Barley Beacon Birch Bramble Cedar Chapel Clover Compass Copper Curlew Elder Fern
  Foxglove Gannet Granite Hazel Heather Heron Juniper Kestrel Lantern Larch Linden Maple Meadow Otter Pebble Plover
  Poplar Puffin Quince Rowan Saffron Sorrel Tern Thistle Walnut Willow Wren`.split(/\s+/);
const KINDS = "Lane Road Green Cross Street Gardens Rise Walk Park Square Terrace Gate Row".split(" ");
const ROWS = 16;

/** A number of its own for each crossing. */
export function cornerNumber([column, row]: Corner): number {
  return column * ROWS + row;
}

export function nameOf(corner: Corner): string {
  const number = cornerNumber(corner);
  return LANDMARKS[corner.join()] ?? `${WORDS[(number * 17) % WORDS.length]} ${KINDS[(number * 5) % KINDS.length]}`;
}
