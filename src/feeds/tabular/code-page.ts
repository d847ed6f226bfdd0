import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UserError } from "../../base/errors.js";
import type { DecodeOptions } from "../format.js";
import { RowFault } from "./cells.js";

interface CodePage {
  name: string;
  /** The letters beyond ASCII of each language that is written in it. */
  alphabets: readonly string[];
  /** Where it is the usual one. */
  zones: RegExp;
}

const LATIN_PAGES: readonly CodePage[] = [
  {
    name: "windows-1252",
    alphabets: ["àâæçéèêëîïôœùûüÿ", "áéíñóúüàèòçï¡¿", "áàâãçéêíóôõúü", "äöüßéèàâô", "àèéìòù", "åäöæøéü", "áéíóúýþæöð"],
    zones:
      /^(America|Australia|Atlantic|US|Canada)\/|\/(Amsterdam|Berlin|Brussels|Copenhagen|Dublin|Helsinki|Lisbon|London|Luxembourg|Madrid|Oslo|Paris|Rome|Stockholm|Vienna|Zurich|Auckland)$/,
  },
  {
    name: "windows-1250",
    alphabets: ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"],
    zones: /\/(Warsaw|Prague|Bratislava|Budapest|Ljubljana|Zagreb|Sarajevo|Bucharest)$/,
  },
  { name: "windows-1254", alphabets: ["çğıİöşüâîû"], zones: /\/Istanbul$/ },
  { name: "windows-1257", alphabets: ["ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"], zones: /\/(Vilnius|Riga|Tallinn)$/ },
];

/** Any bytes look like letters in these, so only the place can speak for them. */
const OTHER_PAGES: readonly CodePage[] = [
  {
    name: "windows-1251",
    alphabets: ["абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґўђјљњћџ"],
    zones: /\/(Moscow|Kyiv|Kiev|Minsk|Sofia|Belgrade|Skopje)$/,
  },
  { name: "windows-1253", alphabets: ["αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ"], zones: /\/(Athens|Nicosia)$/ },
];

const MAX_REMEMBERED_WORDS = 1000;
const PUNCTUATION = "\u00a0‘’‚“”„–—…•·«»°ºª€®©™´½№";

const UTF8_LETTERS = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/g;

/** The words beyond ASCII in some bytes, one character to a byte. */
function wordsIn(bytes: Buffer): { utf8: string[]; legacy: string[] } {
  const words = { utf8: [] as string[], legacy: [] as string[] };
  for (const word of bytes.toString("latin1").match(/[A-Za-z\x80-\xff]+/g) ?? []) {
    if (/[\x80-\xff]/.test(word)) words[isUtf8(Buffer.from(word, "latin1")) ? "utf8" : "legacy"].push(word);
  }
  return words;
}

/** UTF-8 in which an editor has left single bytes of a code page. */
function decodeMixed(bytes: Buffer, codePage: string): string {
  const parts = bytes.toString("latin1").split(UTF8_LETTERS);
  return parts
    .map((part, index) => iconv.decode(Buffer.from(part, "latin1"), index % 2 === 1 ? "utf-8" : codePage))
    .join("");
}

function spellsALanguage(text: string, page: CodePage): boolean {
  const letters = [...new Set(text.replace(/[ -~]/g, ""))].filter((letter) => !PUNCTUATION.includes(letter));
  return page.alphabets.some((alphabet) =>
    letters.every((letter) => (alphabet + alphabet.toUpperCase()).includes(letter)),
  );
}

/** The one reading of `words` that makes sense, if there is one. The zone settles a tie. */
function guessCodePage(words: readonly string[], zone: string): string | undefined {
  const evidence = [...new Set(words)].join(" ");
  const bytes = Buffer.from(evidence, "latin1");
  const isLatin = /[A-Za-z]/.test(evidence) && !/[\x80-\xff]{5}/.test(evidence);
  const pages = isLatin ? LATIN_PAGES : OTHER_PAGES.filter((page) => page.zones.test(zone));
  const readings = pages
    .map((page) => ({ page, text: iconv.decode(bytes, page.name) }))
    .filter(({ page, text }) => spellsALanguage(text, page));
  const local = readings.find(({ page }) => page.zones.test(zone));
  if (local) return local.page.name;
  if (isLatin && readings.length === 0) {
    // Names from several languages.
    const [western, central] = LATIN_PAGES.map((page) => iconv.decode(bytes, page.name));
    const isLetters = [...western!].every((each) => /[ -~À-ÖØ-öø-ÿŒœŠšŽž]/.test(each) || PUNCTUATION.includes(each));
    return isLetters && (western === central || LATIN_PAGES[0]!.zones.test(zone)) ? "windows-1252" : undefined;
  }
  return readings.every(({ text }) => text === readings[0]?.text) ? readings[0]?.page.name : undefined;
}

/**
 * Text from bytes that are not UTF-8. `surroundings` are the bytes around them, as evidence for the code page. Each
 * guess must also fit what comes later, so a wrong one stops the reading instead of garbling it.
 */
export type LegacyDecoder = (bytes: Buffer, surroundings: Buffer, place: string) => string;

export function createLegacyDecoder({ encoding, timezone }: DecodeOptions): LegacyDecoder {
  let examined: Buffer | undefined;
  let codePage: string | undefined;
  let earlier: string[] = [];
  let isLoneFault = false;
  let isMixed = false;
  return (bytes, surroundings, place) => {
    if (surroundings !== examined) {
      examined = surroundings;
      const { utf8, legacy } = wordsIn(surroundings);
      isMixed = utf8.length >= legacy.length;
      const words = [...earlier, ...legacy.map((word) => (isMixed ? word.replace(UTF8_LETTERS, "") : word))];
      codePage = encoding ?? guessCodePage(words, timezone ?? "");
      // One odd byte is damage to a row. One odd word may well be the only name in another language.
      isLoneFault = words.length <= 1 && (isMixed || /^[A-Za-z]*[\x80-\x89\x90-\x99]?[A-Za-z]*$/.test(words[0] ?? ""));
      if (codePage) earlier = [...new Set(words)].slice(0, MAX_REMEMBERED_WORDS);
    }
    if (codePage) return isMixed ? decodeMixed(bytes, codePage) : iconv.decode(bytes, codePage);
    const word = Buffer.from((wordsIn(bytes).legacy[0] ?? "").slice(0, 40), "latin1");
    const [western, central] = LATIN_PAGES.map((page) => iconv.decode(word, page.name));
    const fault =
      `the text is not UTF-8, and its code page is not clear: it reads "${western}" in windows-1252 and ` +
      `"${central}" in windows-1250. Name it with --encoding (others are windows-1251, gbk, shift_jis, cp949).`;
    throw isLoneFault ? new RowFault("bad_encoding", fault) : new UserError("BAD_INPUT", `${place}: ${fault}`);
  };
}
