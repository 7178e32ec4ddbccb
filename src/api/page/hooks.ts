// The two ways in which the page talks to the server: it asks, or it acts.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Unreachable } from './server.js';
import { state } from './state.js';

export interface Answer<Value> {
  /** To the question as it is now, and never to an earlier one. */
  value?: Value;
  error?: Error;
  /** The last value, perhaps to an earlier question. It may stand in, dimmed, while there is no other. */
  last?: Value;
  /** This question has no answer yet. */
  isPending: boolean;
}

interface Outcome<Value> {
  key: string;
  epoch: number;
  value?: Value;
  error?: Error;
}

/**
 * `question` is all that `load` depends on. It is asked again in each epoch, or with `isLasting` only if it failed.
 * A new epoch lets a running load end first, so that a slow search is answered while a job keeps changing things.
 */
export function useAnswer<Value>(
  question: unknown,
  load: (signal: AbortSignal) => Promise<Value>,
  { isWanted = true, isLasting = false } = {},
): Answer<Value> {
  const key = JSON.stringify([question]);
  const [outcome, setOutcome] = useState<Outcome<Value>>();
  const own = outcome?.key === key ? outcome : undefined;
  const isOutdated = own?.epoch !== state.epoch && !(isLasting && own && !own.error);
  const isDue = isWanted && isOutdated;

  useLayoutEffect(() => {
    if (!isDue) return undefined;
    const controller = new AbortController();
    const asked = { key, epoch: state.epoch };
    void load(controller.signal)
      .then(
        (value) => ({ value }),
        (error: Error) => ({ error }),
      )
      .then((result) => controller.signal.aborted || setOutcome({ ...asked, ...result }));
    return () => controller.abort();
  }, [key, isDue, outcome]);

  return { value: own?.value, error: own?.error, last: outcome?.value, isPending: isWanted && !own };
}

export interface Action {
  /** Does nothing while earlier work is under way. */
  run(work: () => Promise<unknown>): void;
  isBusy: boolean;
  error?: Error;
}

export function useAction(): Action {
  const isRunning = useRef(false);
  const [{ isBusy, error, epoch }, setStatus] = useState<{ isBusy: boolean; error?: Error; epoch?: number }>({
    isBusy: false,
  });
  const run = (work: () => Promise<unknown>): void => {
    if (isRunning.current) return;
    isRunning.current = true;
    setStatus({ isBusy: true });
    void work()
      .then(
        () => setStatus({ isBusy: false }),
        (error: Error) => setStatus({ isBusy: false, error, epoch: state.epoch }),
      )
      .finally(() => (isRunning.current = false));
  };
  const isPast = error instanceof Unreachable && epoch !== state.epoch;
  return { run, isBusy, error: isPast ? undefined : error };
}
