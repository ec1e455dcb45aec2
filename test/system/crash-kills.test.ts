import { expect, test } from 'vitest';
import { routeNames } from '../support/crash/routes.ts';
import { kills, strike } from '../support/crash/trials.ts';

test.each(routeNames)('%s: a kill before or after any change leaves a program that runs and updates', async (route) => {
  const tried = await strike(route, kills);

  console.log(`${route}: ${tried} kills`);
  expect(tried).toBeGreaterThan(20);
});
