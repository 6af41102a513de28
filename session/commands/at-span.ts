import { locate, type Span } from '../../core/errors.js';
import type { Fetch } from '../../storage/io/fetch.js';

/** As `withSpan`, for a fetch: its error gets this place in the SQL text, unless it has a nearer one. */
export function* atSpan<T>(span: Span | undefined, fetch: Fetch<T>): Fetch<T> {
  try {
    return yield* fetch;
  } catch (error) {
    throw locate(error, span);
  }
}
