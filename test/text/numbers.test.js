import fc from 'fast-check';
import { test } from 'vitest';
import { quickFraction } from '../../text/field-parsers.ts';
import { formatDouble } from '../../text/numbers.ts';

fc.configureGlobal({ seed: 2011, numRuns: 300 });

test('a printed double reads back as itself', () => {
  fc.assert(fc.property(fc.double(), (value) => Object.is(Number(formatDouble(value)), value)));
});

test('the quick parser of fractions gives the nearest double', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,7}\.\d{0,8}$/), (text) =>
      Object.is(quickFraction(Buffer.from(text), 0, text.length, -1), Number(text)),
    ),
  );
});
