// The program that windows.test.ts builds: `myapp.exe URL METHOD[:VERSION]…` calls those methods, and prints a line of JSON.
import { Updater } from '@selfpatch/client';

const version = 'MYAPP_VERSION=1.0'.split('=')[1];
const [apiUrl, ...calls] = process.argv.slice(2);

async function main() {
  const updater = new Updater({
    currentVersion: version,
    cmdName: 'myapp',
    apiUrl,
    newFileArgs: ['--version'],
    newFileTimeout: 120_000,
    trialStarts: 2,
  });
  const outcomes = [];
  for (const [method, pin] of calls.map((call) => call.split(':'))) outcomes.push(await updater[method](pin));
  console.log(JSON.stringify({ version, outcomes }));
}

if (apiUrl === '--version') console.log(version);
else main();
