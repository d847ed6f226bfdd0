// The text of docs/data-dictionary.md, from the tables' declarations.
import { TABLES } from "../dist/lake/tables/registry.js";

const KINDS = {
  observations: ["Observations", "What the feeds reported. Retention applies to these."],
  reference: ["Reference tables", "Timetables, details and models. They never expire."],
  derived: ["Derived tables", "Worked out from other tables, and corrected when late rows arrive."],
  journal: ["Journals", "Movelake's record of its own work."],
};

const INTRODUCTION = `# Data dictionary

<!-- Written by "npm run generate" from src/lake/tables. -->

Every table is a Delta Lake table in a folder of its name. Besides the columns below, each has two partition columns:
\`feed\` (string) and \`date\` (the UTC date of its time column). Types are Delta's. Timestamps are in UTC, to the
millisecond. Unknown is null, never 0; a column marked "always" is never null. Within a feed, no two rows have the same
key. A table's folder appears with its first row.
`;

const code = (name) => `\`${name}\``;

function describe({ name, description, time, key, columns }) {
  const rows = Object.entries(columns).map(
    ([column, each]) =>
      `| ${code(column)} | ${each.type}${each.required ? ", always" : ""} | ${each.description.replaceAll("|", "\\|")} |`,
  );
  const facts = `Time column: ${code(time)}. Key: ${key.map(code).join(", ")}.`;
  return [
    `### ${name}`,
    "",
    description,
    "",
    facts,
    "",
    "| Column | Type | Meaning |",
    "| --- | --- | --- |",
    ...rows,
    "",
  ];
}

export function dataDictionary() {
  const sections = Object.entries(KINDS).flatMap(([kind, [title, note]]) => [
    `## ${title}`,
    "",
    note,
    "",
    ...TABLES.filter((table) => table.kind === kind).flatMap(describe),
  ]);
  return [INTRODUCTION, ...sections].join("\n");
}
