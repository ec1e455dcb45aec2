// Calls a method of an Updater for each message from its parent, under the fault that the message plans.
const { get } = require('node:http');
const { Updater } = require('@selfpatch/client');

// Loading got would double the cost of each of some hundred processes, and it touches no file.
const requester = (url, { headers, signal }) =>
  new Promise((resolve, reject) => {
    const answer = (body) => resolve({ status: body.statusCode, headers: new Map(Object.entries(body.headers)), body });
    get(url, { headers, signal, agent: false }, answer).on('error', reject);
  });

process.on('message', async ({ method, options, plan }) => {
  const lift = globalThis.injectFault(plan);
  const { error, ...outcome } = await new Updater({ ...options, requester })
    [method]()
    .catch((error) => ({ status: 'failed', error }));
  process.send({ outcome: { ...outcome, code: error?.code, message: error?.message }, steps: lift() });
});
