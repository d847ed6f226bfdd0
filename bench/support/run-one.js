// node run-one.js NAME OPTIONS_JSON
const [name, options] = process.argv.slice(2);
await (await import(`../${name}/bench.js`)).default(JSON.parse(options));
