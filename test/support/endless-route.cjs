// Preloaded into a server: a question about the route "endless" gives DuckDB days of work. It is CommonJS and waits a
// turn, since loading an ES module now would fix the size of libuv's pool before the program has set it.
const { isMainThread } = require("node:worker_threads");

async function install() {
  const [{ Lake }, { flatten, sql }] = await Promise.all([import("#dist/lake/lake.js"), import("#dist/lake/sql.js")]);
  const { query } = Lake.prototype;
  Lake.prototype.query = function (asked) {
    if (!flatten(asked).values.includes("endless")) return query.call(this, asked);
    console.error("endless query");
    return query.call(this, sql`SELECT sum(hash(n)) FROM range(100000000000000) numbers(n)`);
  };
}

if (isMainThread) setImmediate(install);
