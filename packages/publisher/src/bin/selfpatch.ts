#!/usr/bin/env node
import { publishCommand } from '../cli/commands/publish.ts';
import { serveCommand } from '../cli/commands/serve.ts';
import { main } from '../cli/main.ts';

await main('selfpatch', [publishCommand, serveCommand]);
