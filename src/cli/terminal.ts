// Data goes to standard output, all else to standard error, and colour only to a terminal.
import { printable } from '../document/printable.js';

export { printable };

export const exitCodes = { done: 0, someFailed: 1, couldNotRun: 2, incomplete: 2, interrupted: 130 } as const;

const styles = {
  red: '31',
  green: '32',
  yellow: '33',
  magenta: '35',
  cyan: '36',
  bold: '1',
  dim: '2',
  match: '1;31',
};
export type Style = keyof typeof styles;

export const colourChoices = ['auto', 'always', 'never'] as const;
export type ColourChoice = (typeof colourChoices)[number];
let outputColour: ColourChoice = 'auto';

export function chooseOutputColour(choice: ColourChoice): void {
  outputColour = choice;
}

export function hasColour(stream: NodeJS.WriteStream): boolean {
  if (stream === process.stdout && outputColour !== 'auto') return outputColour === 'always';
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function paint(stream: NodeJS.WriteStream, style: Style | undefined, text: string): string {
  return style && hasColour(stream) ? `\x1b[${styles[style]}m${text}\x1b[0m` : text;
}

/** One line on standard error. */
export function printNote(line: string, style?: Style): void {
  process.stderr.write(`${paint(process.stderr, style, printable(line))}\n`);
}

/** Waits until the reader has taken it. A closed pipe ends the program in main.ts. */
export function printData(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(data, () => resolve()));
}

export function withCommas(count: number): string {
  // Not toLocaleString, whose first call loads the locale's data.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Aborts on the first Ctrl-C or SIGTERM. A second one ends the program at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => controller.abort());
  return controller.signal;
}
