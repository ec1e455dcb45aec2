import { PATCH_FORMATS, type PatchFormat } from '@selfpatch/protocol';
import { badOption } from '../errors.ts';
import type { Reporter } from '../reporter.ts';
import { checkCount } from '../tree/names.ts';
import { bsdiffNode } from './bsdiff-node.ts';
import { Budget } from './budget.ts';
import { builtin } from './builtin.ts';
import type { Engine } from './engine.ts';

export interface WorkOptions {
  /** Default `builtin`. */
  engine?: 'builtin' | 'bsdiff-node';
  /** Megabytes that compressing and diffing may take together. Default: three quarters of the machine's. */
  memory?: number;
  /** Default: one for each core. The patches are the same with any number. */
  threads?: number;
}

/** What a command makes payloads with. */
export interface Workshop {
  engine: Engine;
  formats: PatchFormat[];
  budget: Budget;
  reporter: Reporter;
}

export function openWorkshop({ engine = 'builtin', memory, threads }: WorkOptions, reporter: Reporter): Workshop {
  if (engine !== 'builtin' && engine !== 'bsdiff-node') throw badOption('engine', 'builtin or bsdiff-node', engine);
  if (memory !== undefined) checkCount('memory (--memory, in MB)', memory, 1);
  if (threads !== undefined) checkCount('number of threads', threads, 1);
  const budget = new Budget(memory && memory * 1e6, threads);
  return { engine: engine === 'builtin' ? builtin : bsdiffNode(), formats: [...PATCH_FORMATS], budget, reporter };
}
