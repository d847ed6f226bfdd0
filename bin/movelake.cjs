#!/usr/bin/env node
// Every running DuckDB query holds one of libuv's threads, and the default four would let slow queries stall file
// I/O. The pool's size is fixed at its first use, which loading an ES module already is: hence this CommonJS file.
process.env.UV_THREADPOOL_SIZE ??= "32";
// V8 sees the first batch of rows outlive a collection, and would put all later rows straight into the old generation.
require("node:v8").setFlagsFromString("--no-allocation-site-pretenuring");
// From Node 22, later starts skip compiling the same modules again.
require("node:module").enableCompileCache?.();
import("../dist/cli/main.js");
