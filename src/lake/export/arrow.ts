import {
  type DuckDBDateValue,
  type DuckDBResult,
  type DuckDBTimestampValue,
  DuckDBTypeId,
  type DuckDBValue,
} from "@duckdb/node-api";
import * as arrow from "apache-arrow";
import { fromDuckDB } from "../duckdb/values.js";
import { type Cell, textOf } from "./text.js";

interface ArrowColumn {
  type: arrow.DataType;
  data(values: readonly DuckDBValue[]): arrow.Data;
}

function built(type: arrow.DataType, convert: (value: DuckDBValue) => unknown = (value) => value): ArrowColumn {
  return {
    type,
    data(values) {
      const builder = arrow.makeBuilder({ type, nullValues: [null] });
      for (const value of values) builder.append(value === null ? null : convert(value));
      return builder.finish().flush();
    },
  };
}

/** Arrow's builders take instants as milliseconds, so these are built as the integers that they are stored as. */
function storedAs(type: arrow.DataType, integers: ArrowColumn): ArrowColumn {
  return { type, data: (values) => integers.data(values).clone(type) };
}

const micros = built(new arrow.Int64(), (value) => (value as DuckDBTimestampValue).micros);

function arrowColumn(typeId: DuckDBTypeId): ArrowColumn {
  switch (typeId) {
    case DuckDBTypeId.BOOLEAN:
      return built(new arrow.Bool());
    case DuckDBTypeId.TINYINT:
    case DuckDBTypeId.UTINYINT:
    case DuckDBTypeId.SMALLINT:
    case DuckDBTypeId.USMALLINT:
    case DuckDBTypeId.INTEGER:
      return built(new arrow.Int32());
    case DuckDBTypeId.UINTEGER:
      return built(new arrow.Uint32());
    case DuckDBTypeId.BIGINT:
      return built(new arrow.Int64());
    case DuckDBTypeId.UBIGINT:
      return built(new arrow.Uint64());
    case DuckDBTypeId.FLOAT:
      return built(new arrow.Float32());
    case DuckDBTypeId.DOUBLE:
    case DuckDBTypeId.DECIMAL:
    case DuckDBTypeId.HUGEINT:
      return built(new arrow.Float64(), fromDuckDB);
    case DuckDBTypeId.BLOB:
      return built(new arrow.Binary(), fromDuckDB);
    case DuckDBTypeId.DATE:
      return storedAs(
        new arrow.DateDay(),
        built(new arrow.Int32(), (value) => (value as DuckDBDateValue).days),
      );
    case DuckDBTypeId.TIMESTAMP:
      return storedAs(new arrow.TimestampMicrosecond(), micros);
    case DuckDBTypeId.TIMESTAMP_TZ:
      return storedAs(new arrow.TimestampMicrosecond("UTC"), micros);
    default:
      return built(new arrow.Utf8(), (value) => textOf(fromDuckDB(value) as Cell));
  }
}

/** An Arrow IPC stream, a record batch at a time. Lists and structs become JSON text. */
export async function* arrowBytes(result: DuckDBResult): AsyncGenerator<Uint8Array> {
  const columns = result.columnTypes().map(({ typeId }) => arrowColumn(typeId));
  const fields = result.deduplicatedColumnNames().map((name, at) => new arrow.Field(name, columns[at]!.type, true));
  const schema = new arrow.Schema(fields);
  const pending: Uint8Array[] = [];
  // The writer takes any queue; this one is emptied after each batch, so that a slow reader holds the query back.
  const queue = new arrow.AsyncByteQueue();
  queue.write = (bytes) => void pending.push(bytes as Uint8Array);
  const writer = new arrow.RecordBatchStreamWriter().reset(queue, schema);
  for await (const chunk of result) {
    const children = columns.map((column, at) => column.data(chunk.getColumnValues(at)));
    const data = arrow.makeData({ type: new arrow.Struct(fields), length: chunk.rowCount, children });
    writer.write(new arrow.RecordBatch(schema, data));
    yield Buffer.concat(pending.splice(0));
  }
  writer.finish();
  yield Buffer.concat(pending.splice(0));
}
