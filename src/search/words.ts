import type { Lake } from "../lake/lake.js";
import { raw, type Sql, sql } from "../lake/sql.js";

// Documents and questions go through this one folding, whichever index runs, so the two can't disagree.

const APOSTROPHES = "['’ʼ`´]";
const ASCII = "abcdefghijklmnopqrstuvwxyz0123456789";
const FULL_WIDTH = String.fromCharCode(...[...ASCII].map((letter) => letter.charCodeAt(0) + 0xfee0));
// Letters that Unicode doesn't take apart into a base and an accent.
const [ORNATE, PLAIN] = [`łøđðħŧıςºª${FULL_WIDTH}`, `loddhtiσoa${ASCII}`];
const LIGATURES = { ß: "ss", æ: "ae", œ: "oe", þ: "th", ĳ: "ij", ﬁ: "fi", ﬂ: "fl" };

/** `apostrophe` is what an apostrophe turns into. */
function fold(text: Sql, apostrophe: "" | " "): Sql {
  const lower = sql`lower(regexp_replace(${text}, ${APOSTROPHES}, ${apostrophe}, 'g'))`;
  const plain = Object.entries(LIGATURES).reduce(
    (spelling, [ligature, spelt]) => sql`replace(${spelling}, ${raw(`'${ligature}', '${spelt}'`)})`,
    sql`translate(strip_accents(${lower}), ${ORNATE}, ${PLAIN})`,
  );
  // `translate` builds its table anew for each row, so text that is all ASCII goes round it.
  const letters = sql`CASE WHEN strlen(${text}) = length(${text}) THEN ${lower} ELSE ${plain} END`;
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
