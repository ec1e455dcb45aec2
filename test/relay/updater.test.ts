import { relaySource } from '@selfpatch/client/releases';
import { expect, test } from 'vitest';
import { hosted, updatedTo } from '../support/hosted.ts';
import { relay, repo } from '../support/relay.ts';

const only = (name) => repo(name, `include_prerelease = true\nfilter = { type = "substring", pattern = "${name}" }`);

test('an Updater installs through the relay, and is told what a relay cannot do', async () => {
  const { host, release, device } = await hosted('github', ['v1.2.0-rc.1', 'edge', 'v1.1.0']);
  const repos = repo('myapp') + only('rc') + only('edge') + only('none') + only('bad') + repo('gone', '', 'acme/gone');
  const { url } = await relay(host, `api_key = "open-sesame"\ngithub_token = "good-token"\n${repos}`);
  const through = (options) => ({ source: relaySource({ url, name: 'myapp', apiKey: 'open-sesame', ...options }) });

  for (const more of [{}, { targetedVersion: '1.1.0' }, { channel: 'stable' }]) {
    const { updater, holds } = device();
    expect(await updater({ ...through(), ...more }).update()).toMatchObject(updatedTo('1.1.0'));
    expect(holds('v1.1.0')).toBe(true);
  }
  expect(host.paths().filter((path) => path.startsWith('/api/'))).toHaveLength(1);
  expect(host.downloads).toHaveLength(3);
  expect(JSON.stringify([host.requests, host.downloads])).not.toContain('sesame');
  expect(await device('v1.1.0').updater(through()).check()).toMatchObject({ state: 'up_to_date' });

  const update = (options, more) =>
    device()
      .updater({ ...through(options), ...more })
      .update();
  expect(await update({ name: 'rc' })).toMatchObject(updatedTo('1.2.0-rc.1'));
  expect(await update({ name: 'edge' })).toMatchObject(updatedTo(expect.stringMatching(/^edge\+build\./)));

  release('bad-1.3.0').assets[0].digest = `sha256:${'0'.repeat(64)}`;
  const refusals = [
    [{ name: 'bad' }, {}, 'HASH_MISMATCH', 'myapp_linux_amd64'],
    [{ validate: () => false }, {}, 'BAD_SIGNATURE', 'validate'],
    [{}, { targetedVersion: '1.0.5' }, 'VERSION_NOT_FOUND', 'offers only v1.1.0 of myapp, not 1.0.5'],
    [{ name: 'rc' }, { channel: 'stable' }, 'VERSION_NOT_FOUND', 'not the channel stable'],
    [{ name: 'none' }, {}, 'VERSION_NOT_FOUND', 'filter'],
    [{ name: 'other' }, {}, 'HTTP_STATUS', 'no repository named other'],
    [{ name: 'gone' }, {}, 'HTTP_STATUS', 'GitHub does not show it'],
    [{ apiKey: undefined }, {}, 'HTTP_STATUS', 'needs the option apiKey'],
    [{ apiKey: 'wrong' }, {}, 'HTTP_STATUS', 'refuses this apiKey'],
  ];
  for (const [options, more, code, words] of refusals)
    await expect(update(options, more)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  host.isPrivate = true;
  await expect(update()).rejects.toThrow(/private repository.*githubSource/);
  expect(() => through({ name: '../status' })).toThrow('The option name must be');
});
