#!/usr/bin/env node
import { publishCommand } from '../cli/commands/publish.ts';
import { main } from '../cli/main.ts';

await main('publish', [publishCommand]);
