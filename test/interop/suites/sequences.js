// `npm run test:sequences` compares many more.
import { expect, test } from 'vitest';
import { testEngine } from '../../support/engines.js';
import { compareSequence, sparkSessionOf } from '../sequences/compare.js';
import { randomSequence } from '../sequences/statements.js';

export function testSequences(spark) {
  test.each([1, 4, 12, 27])("the statements of seed %i leave Spark's table, and give its errors", async (seed) => {
    const sequence = randomSequence(seed);
    const [outcomes] = await spark.run([sparkSessionOf(sequence)]);
    const { differences, compared } = await compareSequence(
      testEngine({ config: sequence.settings }),
      sequence,
      outcomes,
    );
    expect(differences.filter(({ explanation }) => !explanation)).toEqual([]);
    expect(compared).toBeGreaterThan(sequence.statements.length / 2);
  });
}
