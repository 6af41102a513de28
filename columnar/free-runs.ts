/**
 * Finds the lowest run of free pages in the heap, without reading the holder of every page.
 *
 * Pages are grouped into regions, small ones within large ones. Threads share a count of the releases in each region,
 * and each remembers the longest free run that it saw there. It skips a region if that run was too short and the count
 * has not changed since. No run is missed: one that crosses regions is measured in full from each of them, including
 * the one in which its last page was freed.
 */

export const FREE = 0;

/** The pages in a region of each level, as powers of two. */
const LEVEL_SHIFTS = [7, 12];
const UNMEASURED = 0x7fff_ffff;
const NOT_FOUND = -1;

/** By level and region, how often pages have been freed. */
export type ReleaseCounts = readonly Int32Array[];

export function createReleaseCounts(pages: number): ReleaseCounts {
  return LEVEL_SHIFTS.map((shift) => new Int32Array(new SharedArrayBuffer(4 * (pages >> shift))));
}

/** By region: its shared count of releases, its longest free run, and the count when this thread measured that. */
type Level = Readonly<{ shift: number; releases: Int32Array; longest: Int32Array; measuredAt: Int32Array }>;

/** One thread's view of the free pages. What it finds may be taken by another thread at any moment. */
export class FreeRuns {
  private readonly levels: readonly Level[];
  /** The longest run in what the last failed search covered. */
  private longestSeen = 0;

  /** `holders` has a word for each page, and neither its first nor its last is ever FREE. */
  constructor(
    private readonly holders: Int32Array,
    counts: ReleaseCounts,
  ) {
    this.levels = counts.map((releases, level) => ({
      shift: LEVEL_SHIFTS[level],
      releases,
      longest: new Int32Array(releases.length).fill(UNMEASURED),
      measuredAt: new Int32Array(releases.length),
    }));
  }

  /** The first page of the lowest run of this many. */
  find(pages: number): number | undefined {
    const first = this.searchRegions(this.levels.length - 1, 0, this.holders.length - 1, pages);
    return first === NOT_FOUND ? undefined : first;
  }

  /** Tells all threads that pages in this range have become free. */
  noteRelease(first: number, pages: number): void {
    // Small regions first, so that a thread which sees a large one change also sees where.
    for (const { shift, releases } of this.levels)
      for (let region = first >> shift; region <= (first + pages - 1) >> shift; region++)
        Atomics.add(releases, region, 1);
  }

  private searchRegions(level: number, start: number, end: number, pages: number): number {
    const { shift, releases, longest, measuredAt } = this.levels[level];
    let longestSeen = 0;
    for (let region = start >> shift; region < end >> shift; region++) {
      if (longest[region] >= pages || measuredAt[region] !== releases[region]) {
        const releaseCount = Atomics.load(releases, region);
        const from = region << shift;
        const to = from + (1 << shift);
        const first = level > 0 ? this.searchRegions(level - 1, from, to, pages) : this.searchPages(from, to, pages);
        if (first !== NOT_FOUND) return first;
        longest[region] = this.longestSeen;
        measuredAt[region] = releaseCount;
      }
      longestSeen = Math.max(longestSeen, longest[region]);
    }
    this.longestSeen = longestSeen;
    return NOT_FOUND;
  }

  private searchPages(start: number, end: number, pages: number): number {
    const { holders } = this;
    let page = start;
    if (holders[page] === FREE) while (holders[page - 1] === FREE) page--;
    this.longestSeen = 0;
    for (; page < end; page++) {
      if (holders[page] !== FREE) continue;
      const first = page;
      while (page - first < pages && holders[page] === FREE) page++;
      if (page - first === pages) return first;
      this.longestSeen = Math.max(this.longestSeen, page - first);
    }
    return NOT_FOUND;
  }
}
