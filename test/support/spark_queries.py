"""Runs the queries of a JSON request file in a local Spark, and writes their rows and times to a JSON file."""

import json
import sys
import time
from datetime import datetime, timezone
from pathlib import Path

from movelake_spark import delta_session_builder, open_lake


def as_text(value):
    if isinstance(value, datetime):
        return value.astimezone(timezone.utc).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    return str(value)


request = json.loads(Path(sys.argv[1]).read_text())
builder = delta_session_builder()
for name, value in request["settings"].items():
    builder = builder.config(name, value)
spark = builder.getOrCreate()
spark.sparkContext.setLogLevel("ERROR")

answers = []
for query in request["queries"]:
    open_lake(spark, query["lake"], query["tables"])
    began = time.perf_counter()
    rows = [row.asDict() for row in spark.sql(query["sql"], args=query.get("args")).collect()]
    answers.append({"rows": rows, "seconds": time.perf_counter() - began})
Path(sys.argv[2]).write_text(json.dumps(answers, default=as_text))
spark.stop()
