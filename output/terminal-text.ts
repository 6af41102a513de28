/** Text for a terminal: made safe to print, measured in columns, and coloured. */

import { eastAsianWidth } from 'get-east-asian-width';

const NAMED_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);
/** A flag, or emoji with skin tones and joiners: several code points that a terminal draws as one wide character. */
const JOINED_EMOJI =
  /\p{RI}{1,2}|\p{Extended_Pictographic}(?:\ufe0f|\p{Emoji_Modifier}|\u200d\p{Extended_Pictographic})+/gu;
let segmenter: Intl.Segmenter | undefined;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/gu;

/** Escapes control characters and bidirectional overrides, so that data cannot drive a terminal. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => NAMED_ESCAPES.get(control) ?? `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** How many columns of a terminal the text takes. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(JOINED_EMOJI, '  ').replace(INVISIBLE, ''))
    width += eastAsianWidth(character.codePointAt(0) as number);
  return width;
}

/** As `escapeControls`, but keeps tabs and line feeds, for formats such as CSV in which they have a meaning. */
export function escapeControlsButLayout(text: string): string {
  return text.replace(/[^\t\n]+/g, escapeControls);
}

/** Splits text into grapheme clusters, which are what a reader sees as characters. */
export function graphemesOf(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** The text, cut with an ellipsis if it takes more than `width` columns. */
export function clipped(text: string, width: number): string {
  const start = text.slice(0, 16 * width);
  if (start.length === text.length && displayWidth(text) <= width) return text;
  let [kept, used] = ['', 1];
  for (const grapheme of graphemesOf(start)) {
    used += displayWidth(grapheme);
    if (used > width) break;
    kept += grapheme;
  }
  return `${kept}…`;
}

const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  inverse: [7, 27],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [34, 39],
  magenta: [35, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof STYLES;
export type Paint = (style: Style | undefined, text: string) => string;

/** Makes a function that colours text. It leaves text plain unless the stream is a terminal and NO_COLOR is unset. */
export function painterFor(stream: Readonly<{ isTTY?: boolean }>): Paint {
  const isOn = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (style, text) =>
    isOn && style && text !== '' ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text;
}

const BAR_WIDTH = 24;

export function progressText(fraction: number, milliseconds: number): string {
  const done = Math.round(fraction * BAR_WIDTH);
  return `${'█'.repeat(done)}${'░'.repeat(BAR_WIDTH - done)} ${Math.floor(100 * fraction)}%  ${(milliseconds / 1000).toFixed(1)} s`;
}
