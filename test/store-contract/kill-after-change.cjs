// Preloaded into a command, to kill it once it has put in place or deleted KILL_AFTER objects of a folder.
const fs = require('node:fs');

let left = Number(process.env.KILL_AFTER);
for (const name of ['renameSync', 'rmSync']) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    real(path, ...rest);
    if (!path.includes('.lock-') && --left === 0) process.kill(process.pid, 'SIGKILL');
  };
}
require('node:module').syncBuiltinESMExports();
