import { hash, type Mixer } from '../coding/mixer.ts';
import { TARGET_FAR, TARGET_GUESS, TARGET_IS_FAR, TARGET_NEAR, TARGET_STAYS } from '../coding/questions.ts';
import { type AddressMap, MOST_MAPPED } from './address-map.ts';

const MEMO_BITS = 14;
const NEIGHBOURHOOD_BITS = 8;
const NEAR = 2048;
const SPELLED = 4;
const STAYED = 7;

/** Codes where a reference in machine code points now, given where it pointed. */
export class Targets {
  /** The new target, after `code` has returned true. */
  target = 0;
  readonly #mixer: Mixer;
  readonly #map: AddressMap;
  /** Shifts that the map got wrong, by exact target and by neighbourhood: a key, a shift, and a record each. */
  readonly #memos = new Int32Array(3 << MEMO_BITS);
  /** For each entry of the map: a bit for each of its last eight misses, and by how much it last missed. */
  readonly #misses = new Uint8Array(MOST_MAPPED + 2);
  readonly #corrections = new Int32Array(MOST_MAPPED + 2);
  /** The last outcomes, three bits each. */
  #history = 0;
  #lastFar = 0;

  constructor(mixer: Mixer, map: AddressMap) {
    this.#mixer = mixer;
    this.#map = map;
  }

  /**
   * The reference holds the bits `mask` of its target. Left as it is, it would point to `stay`. Returns false for one
   * that is to be left so. The encoder gives the `truth`, and says whether it is `worth` spelling out if no guess has it.
   */
  code(kind: number, context: number, old: number, mask: number, stay: number, truth: number, worth: boolean): boolean {
    const mixer = this.#mixer;
    const memos = this.#memos;
    const entry = this.#map.entryOf(old);
    const shift = this.#map.shifts[entry];
    const exactKey = hash(mask, old) | 1;
    const nearKey = hash(mask + 1, old >> NEIGHBOURHOOD_BITS) | 1;
    const exact = 3 * (exactKey >>> (32 - MEMO_BITS));
    const near = 3 * (nearKey >>> (32 - MEMO_BITS));
    const exactRecord = memos[exact] === exactKey ? memos[exact + 2] : 0;
    const nearRecord = memos[near] === nearKey ? memos[near + 2] : 0;
    const mapped = (old + shift) & mask;
    const misses = this.#misses[entry];
    const site = (kind << 1) | (mapped === stay ? 1 : 0);
    const situation = site | (exactRecord << 5) | (nearRecord << 9) | ((misses & 7) << 13);

    const first = situation | ((context & 0xffff) << 16);
    let hit = mixer.sureFlag(TARGET_GUESS, first, mapped === truth ? 1 : 0);
    if (hit < 0) hit = this.#given(first, situation, context, old).flag(TARGET_GUESS, mapped === truth ? 1 : 0);
    let target = mapped;
    let outcome = 0;
    if (hit === 0) {
      const one = exactRecord ? (old + memos[exact + 1]) & mask : mapped;
      const two = nearRecord ? (old + memos[near + 1]) & mask : mapped;
      const three = (old + shift + this.#corrections[entry]) & mask;
      const agreement =
        (one === two ? 1 : 0) | (one === three ? 2 : 0) | (two === three ? 4 : 0) | (one === stay ? 8 : 0);
      const stays = !worth && (truth === stay || (truth !== one && truth !== two && truth !== three)) ? 1 : 0;
      this.#given(first, situation | (agreement << 16), context, old);
      const sure = mixer.sureFlag(TARGET_STAYS, first, stays);
      if (sure < 0 ? mixer.flag(TARGET_STAYS, stays) : sure) {
        this.#history = (this.#history << 3) | STAYED;
        return false;
      }
      if (one !== mapped && mixer.flag(TARGET_GUESS + 1, one === truth ? 1 : 0)) outcome = 1;
      else if (two !== mapped && two !== one && mixer.flag(TARGET_GUESS + 2, two === truth ? 1 : 0)) outcome = 2;
      else if (three !== mapped && (agreement & 6) === 0 && mixer.flag(TARGET_GUESS + 3, three === truth ? 1 : 0))
        outcome = 3;
      else outcome = SPELLED;
      target =
        outcome === 1
          ? one
          : outcome === 2
            ? two
            : outcome === 3
              ? three
              : this.#spell(kind, context, old, mapped, mask, truth);
    }
    this.target = target;
    this.#history = (this.#history << 3) | outcome;
    this.#misses[entry] = (misses << 1) | (hit ^ 1);
    if (hit === 1 && (exactRecord | nearRecord) === 0) return true;

    const correction = distanceWithin(mask, mapped, target);
    if (exactRecord || !hit) this.#learn(exact, exactKey, exactRecord, (shift + correction) | 0, hit);
    if (nearRecord || (correction > -65_536 && correction < 65_536 && !hit))
      this.#learn(near, nearKey, nearRecord, (shift + correction) | 0, hit);
    if (!hit && (mask & 1) === 1) this.#corrections[entry] = correction;
    return true;
  }

  /** Codes a whole address, highest bits first, so that those that come often grow cheap. */
  far(kind: number, context: number, truth: number): number {
    const mixer = this.#mixer.given(0, hash(kind, context), this.#lastFar, kind);
    const wanted = (truth - this.#map.low) | 0;
    let coded = 0;
    // One bit more than the old program needs leaves the new one room to grow.
    const bits = Math.min(33 - Math.clz32(this.#map.span), 31);
    const fits = mixer.flag(TARGET_IS_FAR + 1, wanted >>> bits === 0 ? 1 : 0);
    for (let left = fits ? bits : 32; left > 0; ) {
      const count = ((left - 1) & 3) + 1;
      left -= count;
      coded = (coded << count) | mixer.nibble(TARGET_FAR + (left >> 2), coded, count, wanted >> left);
    }
    this.#lastFar = coded;
    return (coded + this.#map.low) | 0;
  }

  #given(first: number, situation: number, context: number, old: number): Mixer {
    return this.#mixer.given(
      first,
      hash(context, situation & 31),
      hash(this.#history & 0xfff, situation),
      hash(situation & 31, old),
    );
  }

  #spell(kind: number, context: number, old: number, mapped: number, mask: number, truth: number): number {
    const mixer = this.#mixer;
    const scale = mask & 1 ? 0 : 12;
    const distance = distanceWithin(mask, mapped, truth) >> scale;
    if (mask === -1 && mixer.flag(TARGET_IS_FAR, distance >= NEAR || distance <= -NEAR ? 1 : 0))
      return this.far(kind, old, truth);
    mixer.given(kind, hash(kind, context & 0xffff), hash(kind, old >> 12), hash(kind, mapped & 15));
    return (mapped + (mixer.signed(TARGET_NEAR, distance) << scale)) & mask;
  }

  /** A record is 1 followed by up to three bits, one for each try: set where the memo was right, clear where the map was. */
  #learn(memo: number, key: number, record: number, shift: number, mapHit: number): void {
    const memos = this.#memos;
    const longer = (record << 1) | (mapHit ^ 1);
    const holds = mapHit === 1 || (record !== 0 && memos[memo + 1] === shift);
    memos[memo] = key;
    memos[memo + 2] = holds ? (longer > 15 ? (longer & 7) | 8 : longer) : 1;
    if (!holds) memos[memo + 1] = shift;
  }
}

/** A field with only the low bits of an address wraps around, so the shorter way counts. */
function distanceWithin(mask: number, from: number, to: number): number {
  const unused = Math.clz32(mask);
  return ((to - from) << unused) >> unused;
}
