/**
 * What a text asks for, as regular expressions that Lucene, RE2 and JavaScript read alike. They are made of folded
 * words, which hold only letters and digits, so nothing that a user types is syntax.
 */
export interface Match {
  /** A document must have a whole word for each of these… */
  words: string[];
  /** …and for all but one of these, which is how only one typo is forgiven. Empty when none is. */
  allButOne: string[];
  /** For the whole of a folded name that ranks first. */
  wholeName: string;
  /** For the whole of one that ranks second. */
  nameStart: string;
}

const ANY_LETTER = "[^ ]";
const ANY_ENDING = "[^ ]*";
// A shorter word is one typo away from too many others, and so is a shorter beginning.
const MIN_LETTERS = 4;
const MIN_LETTERS_TO_COMPLETE = 5;
const MAX_LETTERS = 30;

export function exactMatch(words: readonly string[]): Match {
  const text = words.join(" ");
  return { words: words.with(-1, words.at(-1) + ANY_ENDING), allButOne: [], wholeName: text, nameStart: `${text}.*` };
}

/** The word with a letter added, left out or changed, or two neighbours swapped. A wrong digit is another number. */
function typosOf(word: string): string | undefined {
  const letters = [...word];
  if (letters.length < MIN_LETTERS || letters.length > MAX_LETTERS || /\p{N}/u.test(word)) return undefined;
  const variants = letters.flatMap((letter, at) => [
    letters.toSpliced(at, 0, ANY_LETTER),
    letters.with(at, `${ANY_LETTER}?`),
    letters.toSpliced(at, 2, letters[at + 1] ?? "", letter),
  ]);
  return `(${[...variants, [word, ANY_LETTER]].map((variant) => variant.join("")).join("|")})`;
}

/** Undefined when no word can have a typo. */
export function forgivingMatch(words: readonly string[]): Match | undefined {
  const typos = words.map(typosOf);
  if (typos.every((pattern) => pattern === undefined)) return undefined;
  const exact = exactMatch(words);
  const loose = words.map((word, at) => typos[at] ?? word);
  const [last, looseLast] = [words.at(-1)!, loose.at(-1)!];
  const isLong = [...last].length >= MIN_LETTERS_TO_COMPLETE;
  return {
    words: loose.with(-1, isLong ? looseLast + ANY_ENDING : `(${looseLast}|${last}${ANY_ENDING})`),
    allButOne: words.length > 1 ? exact.words : [],
    // The typos of a long text together would be more than Lucene is willing to compile.
    wholeName: words.length <= 3 ? loose.join(" ") : exact.wholeName,
    nameStart: `${loose[0]}.*`,
  };
}
