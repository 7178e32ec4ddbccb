import { textmill } from '../support/processes.js';
import { against } from './against.js';

/** In a quick comparison, a row begins no round that would take it past this. */
const quickRowSeconds = 15;
/** It may also stop the other commit once that has taken so many times as long, and take its time as Infinity. */
export const quickPatience = 1.5;

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export async function secondsOf(work) {
  const startMs = performance.now();
  await work();
  return (performance.now() - startMs) / 1000;
}

/** Takes the measurements in turn, again and again, so that a busy moment hits them alike. Gives the medians. */
export async function alternate(roundCount, measurements) {
  const samples = measurements.map(() => []);
  let spentSeconds = 0;
  for (let round = 1; round <= roundCount; round++) {
    spentSeconds += await secondsOf(async () => {
      for (const [index, measure] of measurements.entries()) samples[index].push(await measure());
    });
    if (against.isQuick && spentSeconds + spentSeconds / round > quickRowSeconds) break;
  }
  return samples.map(median);
}

export function timed(work) {
  return () => secondsOf(work);
}

function duration(seconds) {
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

/** The third time is that of the commit that `--against` names. */
export function printRatio(work, [ourSeconds, otherSeconds, commitSeconds], otherName, target) {
  if (otherSeconds === Infinity) {
    const other = `${otherName} over ${duration(quickPatience * ourSeconds)}`;
    return printRow(work, duration(ourSeconds), other, `under ${(1 / quickPatience).toFixed(2)}`, target);
  }
  const ratio = ourSeconds / otherSeconds;
  const verdict = target === undefined ? '' : `${target}${ratio > target ? ', missed' : ''}`;
  const cells = [
    work,
    duration(ourSeconds),
    `${otherName} ${duration(otherSeconds)}`,
    ratio.toFixed(2),
    verdict,
  ];
  if (commitSeconds) cells.push(duration(commitSeconds), (commitSeconds / otherSeconds).toFixed(2));
  printRow(...cells);
}

/** `measureOurs` takes a `textmill` command. The peer's `measure` is left out of a quick comparison. */
export async function compareWithPeer(work, roundCount, measureOurs, peer, target) {
  const ours = () => measureOurs(textmill);
  const earlier = against.script ? [() => measureOurs(against.script)] : [];
  if (against.isQuick)
    return printRatio(work, await alternate(roundCount, [ours, ...earlier]), against.commit, 1.05);
  printRatio(work, await alternate(roundCount, [ours, peer.measure, ...earlier]), peer.name, target);
}
