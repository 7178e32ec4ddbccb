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
  for (let round = 0; round < roundCount; round++) {
    for (const [index, measure] of measurements.entries()) samples[index].push(await measure());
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

export function printRatio(work, [ourSeconds, otherSeconds], otherName, target) {
  const ratio = ourSeconds / otherSeconds;
  const verdict = target === undefined ? '' : `${target}${ratio > target ? ', missed' : ''}`;
  printRow(work, duration(ourSeconds), `${otherName} ${duration(otherSeconds)}`, ratio.toFixed(2), verdict);
}
