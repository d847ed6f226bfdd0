"""Reads tables with delta-rs and Arrow exports with pyarrow, and compares each with the rows of `movelake sql`.

Arguments: pairs of a table's folder, or an Arrow stream, and the JSON file of the rows that it should have.
Prints the number of rows in each, and fails at the first difference.
"""

import base64
import datetime
import json
import os
import sys

import pyarrow
from deltalake import DeltaTable


def plain(value):
    if isinstance(value, datetime.datetime):
        return value.astimezone(datetime.timezone.utc).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, bytes):
        return base64.b64encode(value).decode()
    return float(value) + 0.0 if type(value) in (int, float) else value


def canonical(rows):
    return sorted(json.dumps({name: plain(value) for name, value in row.items()}, sort_keys=True) for row in rows)


counts = []
for source, expected_file in zip(sys.argv[1::2], sys.argv[2::2]):
    if os.path.isdir(source):
        table = DeltaTable(source).to_pyarrow_table()
    else:
        table = pyarrow.ipc.open_stream(source).read_all()
    table.validate(full=True)
    with open(expected_file, encoding="utf-8") as file:
        expected = canonical(json.load(file))
    found = canonical(table.to_pylist())
    if found != expected:
        difference = sorted(set(found) ^ set(expected))[:2]
        sys.exit(f"{source}: {len(found)} rows, and {len(expected)} expected. They differ in {difference}")
    counts.append(len(found))
print(json.dumps(counts), flush=True)
# Arrow's threads can abort the interpreter as it shuts down.
os._exit(0)
