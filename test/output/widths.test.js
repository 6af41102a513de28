import { expect, test } from 'vitest';
import { clipped, displayWidth } from '../../output/terminal-text.ts';
import { testEngine } from '../support/engines.js';

test.each([
  ['abc', 3],
  ['日本語', 6],
  ['ｱｲ', 2],
  ['ＡＢ', 4],
  ['한글', 4],
  ['e\u0301', 1],
  ['⌚', 2],
  ['❤', 1],
  ['❤\ufe0f', 2],
  ['🇯🇵', 2],
  ['👍🏽', 2],
  ['👩\u200d👩\u200d👧', 2],
  ['\u{20000}', 2],
  ['\u{17000}', 2],
])('%s takes %i columns of a terminal', (text, width) => {
  expect(displayWidth(text)).toBe(width);
});

test('text is clipped between characters', () => {
  expect(clipped('日本語', 4)).toBe('日…');
});

// The widths are those that Spark 4.1's Utils.stringHalfWidth gives.
test.each([
  ['日本', 4],
  ['e\u0301', 2],
  ['⌚', 1],
  ['😀', 2],
  ['🇯🇵', 4],
])('show pads %s as Spark does, by a width of %i', async (text, width) => {
  const result = await testEngine().query('SELECT ? AS header', [text]);
  expect(result.format('show').split('\n')[3]).toBe(`|${' '.repeat(6 - width)}${text}|`);
});
