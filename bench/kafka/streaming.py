"""The same job in PySpark Structured Streaming: keep the raw rows, once each, and roll them up by link and instant."""

import json
import sys
import time

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

MESSAGE = "name STRING, origin STRING, destination STRING, time STRING, link STRING, position DOUBLE, spacing DOUBLE, speed DOUBLE"

broker, out, jars = sys.argv[1:]
spark = (
    SparkSession.builder.master("local[*]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", "2g")
    .config("spark.driver.extraClassPath", jars)
    .config("spark.local.dir", out)
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", "2")
    .config("spark.sql.session.timeZone", "UTC")
    .config("spark.sql.parquet.compression.codec", "zstd")
    .getOrCreate()
)
spark.sparkContext.setLogLevel("ERROR")


def run(topic):
    def store(batch, _number):
        # Within a batch only, which spares Spark a state store: there is one batch here.
        batch.dropDuplicates(["name", "observed_at"]).write.mode("append").parquet(f"{out}/{topic}-raw")
        rollup = (
            spark.read.parquet(f"{out}/{topic}-raw")
            .groupBy("link", "observed_at")
            .agg(F.count("*").alias("vehicles"), F.avg("speed").alias("mean_speed"))
        )
        rollup.write.mode("overwrite").parquet(f"{out}/{topic}")

    began = time.perf_counter()
    (
        spark.readStream.format("kafka")
        .option("kafka.bootstrap.servers", broker)
        .option("subscribe", topic)
        .option("startingOffsets", "earliest")
        .option("minPartitions", "2")
        .option("kafka.max.poll.records", "10000")
        .load()
        .select(F.from_json(F.col("value").cast("string"), MESSAGE).alias("message"))
        .select("message.*")
        .withColumn("observed_at", F.to_timestamp("time", "dd/MM/yyyy HH:mm:ss"))
        .drop("time")
        .writeStream.foreachBatch(store)
        .option("checkpointLocation", f"{out}/{topic}-checkpoint")
        .trigger(availableNow=True)
        .start()
        .awaitTermination()
    )
    return time.perf_counter() - began


run("warm_up")
print(json.dumps({"seconds": run("vehicle_positions")}))
