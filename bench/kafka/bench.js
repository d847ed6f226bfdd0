// Road-traffic messages, one to a Kafka record, into vehicles and mean speed per link and instant.
import { readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { withKafka } from "#support/kafka.js";
import { python } from "#support/python.js";
import { startServices } from "#support/services.js";
import { mavenJars } from "../../scripts/services/install.js";
import { rowsOf } from "../support/duckdb.js";
import {
  contest,
  count,
  fileBeside,
  measure,
  measureSink,
  megabytes,
  report,
  seconds,
  verdict,
} from "../support/measure.js";

const [AT_ONCE, LINKS, WARM_UP] = [2000, 100, 100_000];

/** 2,000 vehicles on 100 links, every 5 s. */
function messageOf(index) {
  const [step, slot] = [Math.floor(index / AT_ONCE), index % AT_ONCE];
  const [, year, month, day, clock] = /(\d+)-(\d+)-(\d+)T([\d:]+)/.exec(
    new Date(Date.UTC(2024, 8, 20) + step * 5000).toISOString(),
  );
  const name = Math.floor((step + slot) / 200) * AT_ONCE + slot;
  const link = `I${(name * 7 + Math.floor((step + slot) / 20)) % LINKS}`;
  const [position, speed] = [(((step + slot) % 20) * 25).toFixed(1), ((index * 7919) % 500) / 10];
  const time = `${day}/${month}/${year} ${clock}`;
  return `{"name": ${name}, "origin": "E1", "destination": "W1", "time": "${time}", "link": "${link}", "position": ${position}, "spacing": -1.0, "speed": ${speed}}`;
}

function fill(broker, topic, total) {
  return withKafka(broker, async ({ admin, producer }) => {
    await admin.createTopics({ topics: [{ topic, numPartitions: 1 }], waitForLeaders: false });
    for (let first = 0; first < total; first += 4000) {
      const messages = Array.from({ length: Math.min(4000, total - first) }, (_, at) => ({
        value: messageOf(first + at),
      }));
      await producer.send({ topic, messages });
    }
  });
}

/** The connector's line of releases, 4.0, must be that of pyspark in test/requirements.txt. */
async function sparkKafkaJars() {
  const folder = await mavenJars("spark-kafka", ["org.apache.spark:spark-sql-kafka-0-10_2.13:4.0.5"]);
  return readdirSync(folder)
    .filter((name) => /kafka|commons-pool2/.test(name))
    .map((name) => join(folder, name))
    .join(delimiter);
}

async function withAnswer(result, files) {
  const facts = "count(*), sum(vehicles), round(avg(mean_speed), 6)";
  return { ...(await result), answer: await rowsOf(`SELECT ${facts} FROM read_parquet('${files}')`) };
}

export default async function ({ scale, runs, peers }) {
  const total = Math.round(5_000_000 * scale);
  const services = await startServices(["kafka"]);
  try {
    const broker = services.address("kafka");
    await fill(broker, "warm_up", WARM_UP);
    await fill(broker, "vehicle_positions", total);
    const { ours, spark } = await contest(runs, {
      ours(folder) {
        const runOn = (topic, messages) => ({
          settings: {
            lake: { location: join(folder, topic) },
            kafka: { brokers: broker },
            feeds: { f: { topic, format: "road-json" } },
          },
          lastOffset: messages - 1,
          rollups: true,
        });
        const run = measureSink(runOn("warm_up", WARM_UP), runOn("vehicle_positions", total));
        return withAnswer(run, `${folder}/vehicle_positions/link_instants/feed=f/*/*.parquet`);
      },
      ...(peers && {
        async spark(folder) {
          const [interpreter, program] = [await python(), fileBeside(import.meta.url, "streaming.py")];
          const env = { SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: interpreter };
          const run = measure(interpreter, [program, broker, folder, await sparkKafkaJars()], { cwd: folder, env });
          return withAnswer(run, `${folder}/vehicle_positions/*.parquet`);
        },
      }),
    });
    const work = `${count(total)} road messages from Kafka into link rollups`;
    if (!peers) return report(work, `${seconds(ours.seconds)}, ${megabytes(ours.peakBytes)}`);
    const [speed, memory] = [spark.seconds / ours.seconds, ours.peakBytes / spark.peakBytes];
    report(
      work,
      seconds(ours.seconds),
      `Structured Streaming: ${seconds(spark.seconds)}`,
      speed,
      verdict("5×", speed >= 5),
    );
    report(
      "its peak memory",
      megabytes(ours.peakBytes),
      megabytes(spark.peakBytes),
      memory,
      verdict("a third", memory <= 1 / 3),
    );
  } finally {
    await services.close();
  }
}
