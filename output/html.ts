/** Results as an HTML report, which needs no other file and runs no script. */

import { countRows } from '../columnar/chunk-builder.js';
import type { TimeZone } from '../core/time-zone.js';
import { type DataType, type Field, isNumeric, typeName } from '../core/types.js';
import type { Table } from '../session/table.js';
import type { ValueFormatter } from '../text/value-text.js';
import { type Formatter, mapCells, readableFormatter, valuesOfRows } from './cells.js';
import { chartOf, MAX_CHART_ROWS } from './chart.js';
import { chartSvg, escapeHtml } from './svg.js';
import { clipped, escapeControlsButLayout } from './terminal-text.js';

const STYLE = `
:root { color-scheme: light dark; --faint: #8884; --accent: #3b7dd8; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: 1.15rem; margin: 2.5rem 0 0.5rem; }
svg { width: 100%; max-width: 45rem; display: block; margin: 1rem 0; font-size: 12px; fill: currentColor; }
rect { fill: var(--accent); }
.grid { stroke: var(--faint); }
.line { fill: none; stroke: var(--accent); stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; }
.rows { max-height: 28rem; overflow: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid var(--faint); text-align: left; white-space: pre; }
th { position: sticky; top: 0; background: Canvas; }
th small { display: block; font-weight: normal; }
.number { text-align: right; }
.null, small, summary { opacity: 0.6; }
.warning { color: #b26b00; }
.error { color: #d33; }
pre { white-space: pre-wrap; }
@media print { .rows { max-height: none; } }`;

export function reportStart(title: string): string[] {
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeHtml(title)}</title><style>${STYLE}\n</style></head><body><h1>${escapeHtml(title)}</h1>`,
  ];
}

export const REPORT_END = '</body></html>';

export function htmlNotice(kind: 'warning' | 'error', text: string): string {
  return `<pre class="${kind}">${escapeHtml(text)}</pre>`;
}

/** The comment's first line is the heading. The first rows are held back, until it is known whether they make a chart. */
export function htmlFormatter(
  fields: readonly Field[],
  zone: TimeZone,
  { comment, sql }: Readonly<{ comment: string; sql: string }>,
): Formatter {
  const [heading, ...more] = (comment || clipped(sql.replace(/\s+/g, ' '), 80)).split('\n');
  const classes = fields.map(({ type }) => (isNumeric(type) ? ' class="number"' : ''));
  const heads = fields.map(
    ({ name, type }, column) =>
      `<th${classes[column]}>${escapeHtml(name)}<small>${escapeHtml(typeName(type))}</small></th>`,
  );
  const cellText = (type: DataType): ValueFormatter => {
    const format = readableFormatter(type, zone);
    return (value) => escapeHtml(escapeControlsButLayout(format(value)));
  };
  let [held, rowCount]: [Table[] | undefined, number] = [[], 0];
  function* lines(parts: readonly Table[]): Generator<string> {
    if (held) yield `<div class="rows"><table><thead><tr>${heads.join('')}</tr></thead><tbody>`;
    held = undefined;
    for (const part of parts)
      for (const cells of mapCells(part, cellText, '<span class="null">NULL</span>'))
        yield `<tr>${cells.map((cell, column) => `<td${classes[column]}>${cell}</td>`).join('')}</tr>`;
  }
  return {
    start: [
      `<section><h2>${escapeHtml(heading)}</h2>`,
      ...(more.length > 0 ? [`<p>${escapeHtml(more.join(' '))}</p>`] : []),
    ],
    rows(part) {
      rowCount += countRows(part.chunks);
      held?.push(part);
      return held && rowCount <= MAX_CHART_ROWS ? [] : lines(held ?? [part]);
    },
    *end() {
      if (held)
        yield* [
          ...chartSvg(
            chartOf(
              fields,
              held.flatMap((part) => valuesOfRows(part, 0, MAX_CHART_ROWS)),
              zone,
            ),
          ),
          ...lines(held),
        ];
      yield `</tbody></table></div><details><summary>${rowCount} ${rowCount === 1 ? 'row' : 'rows'}, from this query</summary><pre>${escapeHtml(sql)}</pre></details></section>`;
    },
  };
}
