import { withUpdater } from '@selfpatch/client/yargs';
import yargs from 'yargs';
import { hideBin } from 'yargs/helpers';

// The build writes the version in here. Run from source it is `dev`, which never updates.
const version = process.env.GREET_VERSION ?? 'dev';

withUpdater(yargs(hideBin(process.argv)), {
  currentVersion: version,
  cmdName: 'greet',
  apiUrl: process.env.GREET_UPDATES ?? 'https://updates.example.com/',
  executablePath: process.argv[1],
  newFileArgs: ['--version'],
})
  .command('hello [name]', 'Say hello', {}, ({ name = 'world' }) => console.log(`Hello, ${name}, from ${version}.`))
  .version(version)
  .demandCommand()
  .strict()
  .parse();
