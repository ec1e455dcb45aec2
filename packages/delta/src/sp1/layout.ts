/** From `start` in a file up to the next segment, a byte's address is its position plus `delta`, modulo 2^32. */
export interface Segment {
  start: number;
  delta: number;
}

/** All that a decoder knows of how an executable is loaded. Only the low 32 bits of an address are kept. */
export interface Layout {
  segments: Segment[];
  /** Addresses lie in the `span` bytes from `low`. It is 0 where nothing is known. */
  low: number;
  span: number;
  /** Three addresses that tables of offsets may count from. */
  origins: number[];
}

export const MOST_SEGMENTS = 64;
export const ORIGINS = 3;

export function deltaAt({ segments }: Layout, position: number): number {
  let delta = 0;
  for (const segment of segments) if (segment.start <= position) delta = segment.delta;
  return delta;
}

/** How a unit of the new file is coded. */
export const SAME = 0;
export const BYTES = 1;
export const WORDS = 2;
export const X86 = 3;
export const ARM64 = 4;
export const ARM = 5;
export const THUMB = 6;
/** Bytes that no match covers cannot be the same, so there 0 takes them from the Brotli frames, as does 7 with `shiftCalls`. */
export const PACKED = 0;
export const PACKED_X86 = 7;
