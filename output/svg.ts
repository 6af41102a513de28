/** Draws a chart as inline SVG, for HTML reports. */

import { type Chart, digitsBetween, rangeOfValues, shortNumber } from './chart.js';
import { clipped, displayWidth } from './terminal-text.js';

const WIDTH = 720;
const MAX_BARS = 25;
const BAR_STEP = 24;
const CHARACTER_WIDTH = 7;
const MAX_LABEL_WIDTH = 28;
const PLOT = { top: 28, height: 200, left: 64, right: 40, bottom: 28 };
const [VALUE_TICKS, LABEL_TICKS] = [4, 5];

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function label(x: number, y: number, anchor: string, text: string): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${escapeHtml(text)}</text>`;
}

function drawing(height: number, title: string, shapes: readonly string[]): string {
  return `<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${escapeHtml(title)}">${label(0, 12, 'start', title)}${shapes.join('')}</svg>`;
}

function bars({ labels, values, labelName, valueName }: Chart): string {
  const names = labels.slice(0, MAX_BARS).map((text) => clipped(text, MAX_LABEL_WIDTH));
  const [low, high] = rangeOfValues(values.slice(0, MAX_BARS), true);
  const left = 10 + CHARACTER_WIDTH * Math.max(...names.map(displayWidth));
  const x = (value: number): number => left + ((value - low) / (high - low)) * (WIDTH - left - 60);
  const shapes = names.map((name, row) => {
    const [y, from, to] = [PLOT.top + row * BAR_STEP, x(Math.min(0, values[row])), x(Math.max(0, values[row]))];
    const bar = `<rect x="${from.toFixed(1)}" y="${y}" width="${(to - from).toFixed(1)}" height="${BAR_STEP - 6}"/>`;
    return label(left - 8, y + 13, 'end', name) + bar + label(to + 6, y + 13, 'start', shortNumber(values[row]));
  });
  return drawing(
    PLOT.top + names.length * BAR_STEP,
    `${valueName} by ${labelName}${labels.length > MAX_BARS ? `, the first ${MAX_BARS}` : ''}`,
    shapes,
  );
}

function line({ labels, values, labelName, valueName }: Chart): string {
  const [low, high] = rangeOfValues(values, false);
  const x = (row: number): number => PLOT.left + (row / (values.length - 1)) * (WIDTH - PLOT.left - PLOT.right);
  const y = (value: number): number => PLOT.top + ((high - value) / (high - low)) * PLOT.height;
  const grid = Array.from({ length: VALUE_TICKS + 1 }, (_, tick) => low + (tick / VALUE_TICKS) * (high - low)).map(
    (value) =>
      `<path class="grid" d="M${PLOT.left} ${y(value).toFixed(1)}H${WIDTH - PLOT.right}"/>${label(PLOT.left - 8, y(value) + 4, 'end', shortNumber(value, digitsBetween(low, high)))}`,
  );
  const rows = new Set(
    Array.from({ length: LABEL_TICKS + 1 }, (_, tick) => Math.round((tick / LABEL_TICKS) * (values.length - 1))),
  );
  const ticks = [...rows].map((row) => label(x(row), PLOT.top + PLOT.height + 20, 'middle', clipped(labels[row], 12)));
  // A missing value breaks the line, and `h0` leaves a dot where a value stands alone.
  const steps = values.map((value, row) =>
    Number.isNaN(value)
      ? ''
      : `${row > 0 && !Number.isNaN(values[row - 1]) ? 'L' : 'M'}${x(row).toFixed(1)} ${y(value).toFixed(1)}h0`,
  );
  return drawing(PLOT.top + PLOT.height + PLOT.bottom, `${valueName} by ${labelName}`, [
    ...grid,
    ...ticks,
    `<path class="line" d="${steps.join('')}"/>`,
  ]);
}

/** A line for a series, bars for a ranking, and nothing for other rows. */
export function chartSvg(chart: Chart | undefined): string[] {
  return chart?.shape ? [(chart.shape === 'series' ? line : bars)(chart)] : [];
}
