import { Updater } from '@selfpatch/client';

// The build writes the version in here. Run from source it is `dev`, which never updates.
const version = process.env.HELLO_VERSION ?? 'dev';

console.log(`hello ${version}`);

if (!process.argv.includes('--version')) {
  const updater = new Updater({
    currentVersion: version,
    cmdName: 'hello',
    apiUrl: process.env.HELLO_UPDATES ?? 'https://updates.example.com/',
    newFileArgs: ['--version'],
  });
  updater.backgroundRun(process.env.HELLO_PIN).then((outcome) => console.log(JSON.stringify(outcome)));
}
