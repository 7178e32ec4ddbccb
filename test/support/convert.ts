import { mainScript, start, textmill } from './processes.js';

/** Runs `textmill convert --json`, and gives the job with the exit `code`. */
export async function convert(root, ...flags) {
  const { code, stdout, stderr } = await textmill(['convert', root, '--json', ...flags]);
  if (stdout === '') throw new Error(`convert ended with ${code}: ${stderr}`);
  return { ...JSON.parse(stdout), code };
}

/** The same behind a program that restricts it, such as `['sh', '-c', 'ulimit -f 8; exec "$@"', 'sh']`. */
export async function convertBehind(wrapper, root, ...flags) {
  const [program, ...args] = [...wrapper, process.execPath, mainScript, 'convert', root, '--json', ...flags];
  const running = start(program, args);
  const code = await running.exited;
  if (running.stdout === '') throw new Error(`convert ended with ${code}: ${running.stderr}`);
  return { ...JSON.parse(running.stdout), code };
}

/** Root reads everything, unless it gives up the right to. */
export const asOrdinaryUser =
  process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];

export function codesOf(job) {
  return Object.fromEntries(job.failures.map(({ path, code }) => [path, code]));
}
