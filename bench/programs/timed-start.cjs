// Times the reading, compiling and running of a bundle, up to its first output. Node's own start would drown that.
// `save` writes V8's code cache for the bundle, and `cached` uses it, as a single executable built with useCodeCache does.
const { readFileSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');

const [how, bundle] = process.argv.splice(2, 2);
const { log } = console;
const start = process.hrtime.bigint();
console.log = (line) => {
  const milliseconds = Number(process.hrtime.bigint() - start) / 1e6;
  log(JSON.stringify({ ...JSON.parse(line), milliseconds }));
};
if (how === 'plain') {
  require(bundle);
} else {
  const cachedData = how === 'cached' ? readFileSync(`${bundle}.cache`) : undefined;
  const script = new Script(`(function (require, module, exports) {${readFileSync(bundle, 'utf8')}\n})`, {
    cachedData,
  });
  if (script.cachedDataRejected) throw new Error('V8 refused the code cache');
  if (how === 'save') writeFileSync(`${bundle}.cache`, script.createCachedData());
  script.runInThisContext()(require, module, exports);
}
