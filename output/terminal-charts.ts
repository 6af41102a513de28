/** Draws a chart in a terminal: bars with block characters, and a line with Braille dots. */

import { type Chart, digitsBetween, rangeOfValues, shortNumber } from './chart.js';
import { padded } from './grids.js';
import type { Canvas } from './terminal-grid.js';
import { clipped, displayWidth } from './terminal-text.js';

const EIGHTHS = ' ▏▎▍▌▋▊▉';
const MAX_BARS = 100;
const PLOT_ROWS = 12;
/** A Braille character has two columns of four dots. */
const DOT_BITS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const BRAILLE = 0x2800;

function titleOf({ valueName, labelName }: Chart, { width, paint }: Canvas): string {
  return paint('bold', clipped(`${valueName} by ${labelName}`, width));
}

export function barLines(chart: Chart, canvas: Canvas): string[] {
  const { width, paint } = canvas;
  const values = chart.values.slice(0, MAX_BARS);
  const labels = chart.labels.slice(0, MAX_BARS).map((label) => clipped(label, Math.floor(width / 3)));
  const texts = values.map((value) => shortNumber(value));
  const labelWidth = Math.max(...labels.map(displayWidth));
  const [low, high] = rangeOfValues(values, true);
  const scale = Math.max(1, width - labelWidth - Math.max(...texts.map((text) => text.length)) - 5) / (high - low);
  const zero = Math.round(-low * scale);
  const bar = (value: number): string => {
    const eighths = Math.round(8 * Math.abs(value || 0) * scale);
    if (value < 0) return paint('red', '█'.repeat(Math.min(zero, Math.round(eighths / 8))).padStart(zero));
    return ' '.repeat(zero) + paint('cyan', '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7].trim());
  };
  return [
    titleOf(chart, canvas),
    ...values.map(
      (value, row) => `${padded(labels[row], labelWidth, false)} ${bar(value)} ${paint('dim', texts[row])}`,
    ),
    ...(values.length < chart.values.length ? [paint('dim', `and ${chart.values.length - values.length} more`)] : []),
  ];
}

export function plotLines(chart: Chart, canvas: Canvas): string[] {
  const [{ values, labels }, { width, paint }] = [chart, canvas];
  const [low, high] = rangeOfValues(values, false);
  const marks = new Map(
    [
      [0, high],
      [PLOT_ROWS - 1, low],
    ].map(([row, value]) => [row, shortNumber(value, digitsBetween(low, high))]),
  );
  const margin = Math.max(...[...marks.values()].map((mark) => mark.length));
  const columns = Math.max(2, width - margin - 3);
  const cells = Array.from({ length: PLOT_ROWS }, () => new Array<number>(columns).fill(0));
  const points = values.map((value, row) => [
    (row / Math.max(1, values.length - 1)) * (2 * columns - 1),
    ((high - value) / (high - low)) * (4 * PLOT_ROWS - 1),
  ]);
  for (const [row, [x, y]] of points.entries()) {
    const [fromX, fromY] = row > 0 && !Number.isNaN(values[row - 1]) ? points[row - 1] : [x, y];
    const steps = Math.ceil(Math.max(1, x - fromX, Math.abs(y - fromY)));
    for (let step = 0; step <= steps; step++) {
      const [dotX, dotY] = [
        Math.round(fromX + ((x - fromX) * step) / steps),
        Math.round(fromY + ((y - fromY) * step) / steps),
      ];
      cells[dotY >> 2][dotX >> 1] |= DOT_BITS[dotX & 1][dotY & 3];
    }
  }
  const [first, last] = [labels[0], labels[labels.length - 1]].map((label) => clipped(label, (columns >> 1) - 1));
  return [
    titleOf(chart, canvas),
    ...cells.map((row, index) => {
      const axis = `${(marks.get(index) ?? '').padStart(margin)} ${marks.has(index) ? '┤' : '│'}`;
      return (
        paint('dim', axis) +
        paint(
          'cyan',
          row
            .map((bits) => (bits ? String.fromCharCode(BRAILLE + bits) : ' '))
            .join('')
            .trimEnd(),
        )
      );
    }),
    paint('dim', `${' '.repeat(margin)} └${'─'.repeat(columns)}`),
    paint('dim', `${' '.repeat(margin + 2)}${first}${padded(last, columns - displayWidth(first), true)}`),
  ];
}
