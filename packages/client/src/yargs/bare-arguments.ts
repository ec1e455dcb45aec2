import type { Argv } from 'yargs';

/** yargs has these, and its types do not. */
interface Inspectable {
  getStrict?(): boolean;
  getDemandedCommands?(): { _?: unknown };
  getInternalMethods?(): { getCommandInstance?(): { getCommands(): string[] } };
}

/** Once a parser has any command, strict yargs refuses the bare arguments that `demandCommand` had let in. */
export function keepBareArguments(parser: Argv<unknown>, ours: string[]): void {
  const inside = parser as Inspectable;
  parser.middleware((argv) => {
    if (ours.includes(String(argv._[0])) || !inside.getStrict?.() || !inside.getDemandedCommands?.()._) return;
    const commands = inside.getInternalMethods?.().getCommandInstance?.().getCommands();
    if (commands?.join() === ours.join()) parser.strict(false).strictOptions();
  }, true);
}
