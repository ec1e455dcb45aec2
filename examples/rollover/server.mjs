import { createServer } from 'node:http';
import { Rollover } from '@selfpatch/client/rollover';

// The build sets these. FAULT makes the bad releases of the drill.
const version = process.env.APP_VERSION;
const fault = process.env.APP_FAULT;
let activeSince;

const server = createServer((request, response) => {
  if (request.url.startsWith('/admin/')) {
    if (request.headers.authorization !== `Bearer ${process.env.ADMIN_TOKEN}`) return response.writeHead(401).end();
    return rollover.handler(request, response);
  }
  if (request.url === '/readyz') return response.writeHead(isReady() ? 200 : 503).end();
  setTimeout(() => response.end(`hello from ${version}`), request.url === '/slow' ? 400 : 0);
});

function isReady() {
  if (fault === 'never-ready') return false;
  return !(fault === 'turns-unhealthy' && Date.now() - activeSince > 300);
}

const rollover = new Rollover({
  server,
  updater: {
    currentVersion: version,
    cmdName: 'server',
    apiUrl: process.env.UPDATE_URL,
    executablePath: process.argv[1],
  },
  backup: ({ from }) => `backup-of-${from}`,
  onActivate: () => {
    activeSince = Date.now();
  },
  onProgress: ({ state }) =>
    console.log(JSON.stringify({ version, state, pid: process.pid, port: server.address()?.port })),
  // Far shorter than a real server would want, to keep the drill quick.
  readyTimeout: 4000,
  watchPeriod: 1500,
  probeInterval: 100,
});

void rollover.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 0) });
