import { expect, test } from 'vitest';
import { kills, SWAP, strike } from '../support/crash/trials.ts';

// The system tests try every step. These are the swap and the step on either side of it.
const aroundSwap = (steps) => kills(steps).filter(({ at }) => Math.abs(at - steps.indexOf(SWAP)) <= 1);

test.each(['patch', 'rollback'])('%s: a kill around the swap loses no program, trial or hold', async (route) => {
  expect(await strike(route, aroundSwap)).toBe(6);
});
