/** Up to this length, SIMD loads and stores beat the call that `memory.copy` makes. */
const SHORT_COPY: usize = 128;

/** May read and write up to 16 bytes past the ends. */
export function copyLoosely(target: usize, source: usize, length: usize): void {
  v128.store(target, v128.load(source));
  if (length > SHORT_COPY) memory.copy(target, source, length);
  else for (let at: usize = 16; at < length; at += 16) v128.store(target + at, v128.load(source + at));
}
