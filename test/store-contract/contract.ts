import { describe, expect, test } from 'vitest';
import { killedJobs } from './kills.ts';
import { rivalJobs } from './rivals.ts';
import { siteAt } from './site.ts';
import { upkeep } from './upkeep.ts';

/** What every store must promise. `makePlace` gives an empty place, as `siteAt` describes. */
export function storeContract(makePlace) {
  const open = async () => siteAt(await makePlace());
  describe('rival jobs', () => rivalJobs(open));
  describe('killed jobs', () => killedJobs(open));
  describe('upkeep', () => upkeep(open));

  test('an empty runner diffs against what the store holds, and a client takes that patch', async () => {
    const site = await open();
    for (const version of ['1.0', '1.2.0+b5'])
      expect(await site.run(...site.publishArgs(version))).toMatchObject({ status: 0 });

    expect(await site.update('0.9')).toMatchObject({ to: '1.2.0+b5', via: 'full' });
    await site.remove('1.2.0+b5/linux-amd64.gz');
    expect(await site.update('1.0')).toMatchObject({ to: '1.2.0+b5', via: 'patch' });
  });
}
