import type { Lake } from "../lake/lake.js";
import { raw, type Sql, sql } from "../lake/sql.js";

// Documents and questions go through this one folding, whichever index runs, so the two can't disagree.

const APOSTROPHES = "['’ʼ`´]";
// Letters that Unicode doesn't take apart into a base and an accent.
const [STROKED, PLAIN] = ["łøđðħŧıς", "loddhtiσ"];
const LIGATURES = { ß: "ss", æ: "ae", œ: "oe", þ: "th", ĳ: "ij" };

/** `apostrophe` is what an apostrophe turns into. */
function fold(text: Sql, apostrophe: "" | " "): Sql {
  const letters = Object.entries(LIGATURES).reduce(
    (folded, [ligature, spelt]) => sql`replace(${folded}, ${raw(`'${ligature}', '${spelt}'`)})`,
    sql`translate(strip_accents(lower(regexp_replace(${text}, ${APOSTROPHES}, ${apostrophe}, 'g'))), ${STROKED}, ${PLAIN})`,
  );
  return sql`trim(regexp_replace(${letters}, '[^\\pL\\pN]+', ' ', 'g'))`;
}

/** Text as words of lower-case letters and digits without accents, one space apart. O'Hare is `ohare`. */
export function folded(text: Sql): Sql {
  return fold(text, "");
}

/** The words by which a text is found, each between spaces. O'Hare has `ohare`, `o` and `hare`. */
export function indexedWords(text: Sql): Sql {
  const apart = sql`CASE WHEN regexp_matches(${text}, ${APOSTROPHES}) THEN ${fold(text, " ")} || ' ' END`;
  return sql`concat(' ', ${folded(text)}, ' ', ${apart})`;
}

export async function wordsOf(lake: Lake, text: string): Promise<string[]> {
  const [row] = await lake.query<{ words: string }>(sql`SELECT ${folded(sql`${text}`)} AS words`);
  return row!.words.split(" ").filter((word) => word !== "");
}
