#!/usr/bin/env node
// Every running DuckDB query holds one of libuv's threads, and the default four would let slow queries stall file
// I/O. The pool's size is fixed at its first use, which loading an ES module already is: hence this CommonJS file.
process.env.UV_THREADPOOL_SIZE ??= "32";
import("../dist/cli/main.js");
