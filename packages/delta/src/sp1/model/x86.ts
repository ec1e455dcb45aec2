import type { AddressMap } from './address-map.ts';
import type { Targets } from './targets.ts';
import type { Window } from './window.ts';

const CALL = 1;
const JUMP = 2;
const BRANCH = 3;
const MEMORY = 4;
const ABSOLUTE = 5;

/** What kind of relative reference follows these two bytes, if any. No instruction is decoded: a wrong site only costs a flag. */
export function relativeKind(second: number, last: number): number {
  if (last === 0xe8) return CALL;
  if (last === 0xe9) return JUMP;
  if ((last & 0xc7) === 0x05) return MEMORY;
  return second === 0x0f && (last & 0xf0) === 0x80 ? BRANCH : 0;
}

/** References are 32-bit fields at any position: distances from their own end, or addresses. */
export class X86 {
  readonly #window: Window;
  readonly #map: AddressMap;
  readonly #targets: Targets;
  readonly #kinds = new Uint8Array(65_536);
  /** 0 for a program that may be loaded anywhere, which has no addresses in its code. */
  readonly #absoluteSpan: number;

  constructor(window: Window, map: AddressMap, targets: Targets) {
    this.#window = window;
    this.#map = map;
    this.#targets = targets;
    this.#absoluteSpan = map.low >>> 0 >= 0x10000 ? map.span : 0;
    for (let second = 0; second < 256; second++) {
      if (second === 0 || second === 0x0f || second === 0x10)
        for (let last = 0; last < 256; last++) this.#kinds[(second << 8) | last] = relativeKind(second, last);
      else this.#kinds.copyWithin(second << 8, 0, 256);
    }
  }

  /** Codes the references that start from `from` up to `to`, and gives the place to go on from. */
  code(from: number, to: number): number {
    const stop = Math.min(to, this.#window.end - 3);
    let at = this.#nextCandidate(from, stop);
    while (at < stop) at = this.#nextCandidate(at + this.#site(at), stop);
    return at;
  }

  #nextCandidate(from: number, stop: number): number {
    const { old, oldWords } = this.#window;
    const kinds = this.#kinds;
    const { low } = this.#map;
    const span = this.#absoluteSpan;
    let at = from;
    // Both roll on by a byte, which halves the reads.
    let before = oldWords.getUint16(at - 2);
    let value = oldWords.getInt32(at, true);
    while (at < stop && kinds[before] === 0 && (value - low) >>> 0 >= span) {
      before = ((before << 8) | (value & 255)) & 0xffff;
      value = (value >>> 8) | (old[at + 4] << 24);
      at++;
    }
    return at;
  }

  /** Gives how many bytes to move on. */
  #site(at: number): number {
    const window = this.#window;
    const map = this.#map;
    const { old, oldWords } = window;
    const value = oldWords.getInt32(at, true);
    let kind = this.#kinds[oldWords.getUint16(at - 2)];
    let target = (window.oldBase + at + 4 + value) | 0;
    let newFrom = (window.newBase + at + 4) | 0;
    if (kind !== 0 && map.has(target)) {
      if (window.movesWith(target)) return 4;
    } else {
      if ((value - map.low) >>> 0 >= this.#absoluteSpan || !mayPrecedeAddress(old, at)) return 1;
      kind = ABSOLUTE;
      target = value;
      newFrom = 0;
    }
    const truth = (newFrom + window.truthWords.getInt32(at, true)) | 0;
    const stay = (newFrom + value) | 0;
    const worth = window.encoding && truth !== stay && this.#isWorthSpelling(kind, at, stay, truth);
    if (!this.#targets.code(kind, oldWords.getInt32(at - 4) & 0xffffff, target, -1, stay, truth, worth)) return 1;
    window.outWords.setInt32(at, (this.#targets.target - newFrom) | 0, true);
    window.settledWords.setInt32(at, 0x01010101);
    return 4;
  }

  #isWorthSpelling(kind: number, at: number, stay: number, truth: number): boolean {
    const { old, truth: bytes } = this.#window;
    if (bytes[at - 1] !== old[at - 1]) return false;
    return kind === ABSOLUTE ? Math.abs(truth - stay) < 2 ** 20 && bytes[at] !== old[at] : this.#map.mayHaveNow(truth);
  }
}

/** Moves, pushes and compares of an immediate, and displacements. */
function mayPrecedeAddress(old: Uint8Array, at: number): boolean {
  const last = old[at - 1];
  if ((last & 0xc0) === 0x80 || last === 0x68 || last === 0x3d || (last & 0xc7) === 0x05 || (last & 0xfd) === 0xa1)
    return true;
  if ((old[at - 2] & 0x47) === 0x04) return true;
  return (
    takesImmediate(old[at - 2]) ||
    takesImmediate(old[at - 3]) ||
    takesImmediate(old[at - 4]) ||
    takesImmediate(old[at - 6]) ||
    takesImmediate(old[at - 7])
  );
}

const takesImmediate = (opcode: number): boolean => opcode === 0xc7 || opcode === 0x81;
