import { readFileSync } from 'node:fs';

/** The settings, options and table properties that real Spark has. `npm run record -- spark-names.json` writes it. */
export const SPARK_NAMES_PATH = new URL('../fixtures/spark-names.json', import.meta.url);

export function readSparkNames() {
  return JSON.parse(readFileSync(SPARK_NAMES_PATH, 'utf8'));
}
