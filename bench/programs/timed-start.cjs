// Times the reading, compiling and running of a bundle, up to its first output. Node's own start would drown that.
const [bundle] = process.argv.splice(2, 1);
const { log } = console;
const start = process.hrtime.bigint();
console.log = (line) => {
  const milliseconds = Number(process.hrtime.bigint() - start) / 1e6;
  log(JSON.stringify({ ...JSON.parse(line), milliseconds }));
};
require(bundle);
