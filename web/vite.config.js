import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { defineConfig } from "vite";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The server sends these to browsers that take gzip, so it compresses nothing itself. */
const gzipCopies = {
  name: "gzip-copies",
  writeBundle({ dir }) {
    for (const name of readdirSync(join(dir, "assets")).filter((each) => /\.(m?js|css)$/.test(each))) {
      const file = join(dir, "assets", name);
      writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
    }
  },
};

/** Vite lists the licences of the code that it bundles, but not of fonts. */
const fontLicence = {
  name: "font-licence",
  writeBundle({ dir }) {
    const licence = readFileSync(path("../node_modules/@fontsource-variable/inter/LICENSE"), "utf8");
    appendFileSync(join(dir, "licenses.md"), `\n## Inter (OFL-1.1)\n\n${licence}`);
  },
};

export default defineConfig({
  // Relative addresses let a proxy serve Movelake under a path.
  base: "./",
  logLevel: "warn",
  plugins: [gzipCopies, fontLicence],
  resolve: { alias: { "movelake/client": path("../src/client/index.ts") } },

  build: {
    outDir: path("../dist/web"),
    emptyOutDir: true,
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1200,
    rolldownOptions: {
      input: [path("index.html"), path("playground/index.html")],
      // The SDK loads these on demand: one only under Node, the other only for Arrow exports.
      external: ["ws", "apache-arrow"],
      // React libraries mark modules "use client", which means nothing without server rendering.
      onLog: (level, log, report) => log.code === "MODULE_LEVEL_DIRECTIVE" || report(level, log),
    },
  },
});
