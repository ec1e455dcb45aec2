import type { Reporter } from '../reporter.ts';
import { checkCount } from '../tree/names.ts';
import { bsdiffNode } from './bsdiff-node.ts';
import { Budget } from './budget.ts';
import type { Engine } from './engine.ts';

export interface WorkOptions {
  /** Megabytes that compressing and diffing may take together. Default: three quarters of the machine's. */
  memory?: number;
}

/** What a command makes payloads with. */
export interface Workshop {
  engine: Engine;
  budget: Budget;
  reporter: Reporter;
}

export function openWorkshop({ memory }: WorkOptions, reporter: Reporter): Workshop {
  if (memory !== undefined) checkCount('memory (--memory, in MB)', memory, 1);
  return { engine: bsdiffNode, budget: new Budget(memory && memory * 1e6), reporter };
}
