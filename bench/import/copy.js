import { rowsOf } from "../support/duckdb.js";

await rowsOf(`COPY (FROM read_csv('${process.argv[2]}')) TO '${process.argv[3]}' (COMPRESSION zstd)`);
