import fc from 'fast-check';
import { expect, test } from 'vitest';
import { civilFromDays, daysFromCivil } from '../../core/calendar.ts';

fc.configureGlobal({ seed: 2011, numRuns: 300 });

test("the calendar agrees with JavaScript's", () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.integer({ min: -99_000_000, max: 99_000_000 }), fc.integer({ min: -100, max: 70_000 })),
      (days) => {
        const date = new Date(days * 86_400_000);
        const civil = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
        expect([civilFromDays(days), civilFromDays(days), daysFromCivil(civil.year, civil.month, civil.day)]).toEqual([
          civil,
          civil,
          days,
        ]);
      },
    ),
  );
});
