// The document itself, or a part of it, from a server that gives out originals.
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { OcrLine } from '../answers.js';
import { ActionButton } from '../controls.js';
import { useAnswer, type Action, type Answer } from '../hooks.js';
import { addressOf, download, passwordList, request, Unreachable } from '../server.js';
import { openPdf } from './pdf.js';
import { openPicture, pictureName } from './picture.js';

export interface Drawing {
  canvas: HTMLCanvasElement;
  /** A PDF's own words, which lie unseen over their picture, an element for each piece. */
  words?: { layer: HTMLElement; pieces: HTMLElement[]; texts: string[] };
  /** What the fields of a form and the notes on the page say. */
  fields: OcrLine[];
}

export interface Original {
  pageCount: number;
  /** `width` is in CSS pixels. */
  draw(page: number, width: number): Promise<Drawing>;
  close?(): void;
}

/** Its media type; none if the server does not give it out. */
async function typeOf(path: string, signal: AbortSignal): Promise<string | undefined> {
  const answer = await request(addressOf('source', path), { method: 'HEAD', signal }).catch(
    (error: Error) => {
      if (error instanceof Unreachable) throw error;
    },
  );
  return answer?.headers.get('content-type') ?? undefined;
}

async function open(path: string, part: string | null, signal: AbortSignal): Promise<Original | undefined> {
  const type = await typeOf(path, signal);
  if (!type) return undefined;
  const address = addressOf('source', path, { part });
  try {
    // To tell the type of a part, the server would have to read its way to it.
    if (part === null ? type === 'application/pdf' : /\.pdf$/i.test(part))
      return await openPdf(address, signal);
    return pictureName.test(part ?? path)
      ? await openPicture(await (await request(address, { headers: passwordList(), signal })).blob())
      : undefined;
  } catch (error) {
    const cause = (error as Error).name === 'PasswordException' ? 'has a password' : 'cannot be drawn';
    throw new Error(`The original ${cause}, so this is its text.`, { cause: error });
  }
}

/** It has no value where there is only the text to show. */
export function useOriginal(
  path: string,
  part: string | null,
  isWanted: boolean,
): Answer<Original | undefined> {
  const answer = useAnswer([path, part, isWanted], (signal) => open(path, part, signal), {
    isWanted,
    isLasting: true,
  });
  const { last } = answer;
  useLayoutEffect(() => () => last?.close?.(), [last]);
  return answer;
}

export function OriginalDownload(props: { path: string; part: string | null; action: Action }): VNode | null {
  const { path, part, action } = props;
  const address = addressOf('source', path, { part });
  // The button stays while the next document is asked for, and is then already that one's.
  const { last: type } = useAnswer(path, (signal) => typeOf(path, signal), { isLasting: true });
  return type ? (
    <ActionButton class="quiet" action={action} work={() => download(address)}>
      Download {part === null ? 'original' : 'attachment'}
    </ActionButton>
  ) : null;
}
