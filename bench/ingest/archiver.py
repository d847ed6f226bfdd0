"""An archiver as people write one: protobuf's own bindings, a list per column, and pyarrow."""

import json
import struct
import sys
import time
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from google.transit import gtfs_realtime_pb2

ROWS_PER_FILE = 400_000
SCHEMA = pa.schema(
    [
        ("vehicle_id", pa.string()),
        ("event_timestamp", pa.timestamp("s", tz="UTC")),
        ("latitude", pa.float64()),
        ("longitude", pa.float64()),
        ("speed", pa.float64()),
        ("heading", pa.float64()),
        ("route_id", pa.string()),
        ("trip_id", pa.string()),
        ("stop_id", pa.string()),
        ("scheduled_stop_sequence", pa.int32()),
    ]
)


def payloads(folder):
    for segment in sorted(Path(folder).glob("*.log")):
        data, at = segment.read_bytes(), 0
        while at < len(data):
            envelope, body = struct.unpack_from("<II", data, at + 8)
            at += 16 + envelope + body
            yield data[at - body : at]


def write(rows, path):
    pq.write_table(pa.table(list(zip(*rows)), schema=SCHEMA), path, compression="zstd")


log, out = sys.argv[1], Path(sys.argv[2])
began = time.perf_counter()
last_times, rows, files = {}, [], 0
for payload in payloads(log):
    message = gtfs_realtime_pb2.FeedMessage.FromString(payload)
    for entity in message.entity:
        report = entity.vehicle
        vehicle, timestamp = report.vehicle.id or entity.id, report.timestamp
        if last_times.get(vehicle) == timestamp:
            continue
        last_times[vehicle] = timestamp
        position, trip = report.position, report.trip
        rows.append(
            (
                vehicle,
                timestamp,
                position.latitude,
                position.longitude,
                position.speed if position.HasField("speed") else None,
                position.bearing if position.HasField("bearing") else None,
                trip.route_id or None,
                trip.trip_id or None,
                report.stop_id or None,
                report.current_stop_sequence if report.HasField("current_stop_sequence") else None,
            )
        )
    if len(rows) >= ROWS_PER_FILE:
        write(rows, out / f"{files}.parquet")
        rows, files = [], files + 1
if rows:
    write(rows, out / f"{files}.parquet")
print(json.dumps({"seconds": time.perf_counter() - began}))
