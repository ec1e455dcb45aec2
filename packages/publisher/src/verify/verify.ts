import { Reporter } from '../reporter.ts';
import { openTree, type TreeOptions } from '../upkeep/open-tree.ts';
import { auditPlatform, type Problem } from './audit.ts';

export type VerifyOptions = TreeOptions;

export interface VerifyResult {
  output: string;
  ok: boolean;
  /** How many objects were read and checked. */
  checked: number;
  problems: Problem[];
  warnings: string[];
}

/** Reads a whole tree and reports each bad object. Bad objects are a result, not a rejection. */
export async function verify(options: VerifyOptions): Promise<VerifyResult> {
  const reporter = new Reporter(options);
  const { store, listing, trees } = await openTree(options);
  const problems: Problem[] = [];
  let checked = 0;
  for (const tree of trees) {
    const audit = await auditPlatform(tree, listing, reporter);
    problems.push(...audit.problems);
    checked += audit.read.size;
  }
  return { output: store.location, ok: problems.length === 0, checked, problems, warnings: reporter.warnings };
}
