// Trains the models on the real recordings, and prints the scores that docs/models.md quotes. Build first, then:
//   node bench/learners/scores.js [--data DIR] [KIND...]
import { parseArgs } from "node:util";
import { importRecording, movelake } from "./recordings.js";

const { values, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string", default: "../shared/data" } },
});
const FEEDS = {
  "delay-flag": "cta",
  utilisation: "ecobici",
  "station-availability": "ecobici",
  emission: "sumo",
  hotspots: "sumo",
};

for (const [kind, feed] of Object.entries(FEEDS)) {
  if (wanted.length > 0 && !wanted.includes(kind)) continue;
  importRecording(values.data, feed);
  const { status, stdout, stderr } = movelake(["train", kind, "--feed", feed]);
  if (status !== 0) throw new Error(stderr);
  console.log(stdout);
}
