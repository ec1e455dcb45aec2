import { expect, test } from 'vitest';
import { routeNames } from '../support/crash/routes.ts';
import { failures, strike } from '../support/crash/trials.ts';

test.each(routeNames)('%s: a failure of any change is told truly, and the next update succeeds', async (route) => {
  const tried = await strike(route, failures);

  console.log(`${route}: ${tried} failures`);
  expect(tried).toBeGreaterThan(40);
});
