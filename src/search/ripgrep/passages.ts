// Runs ripgrep over a scope, and gives what it finds in the order of path and line.
import type { Mirror } from '../../mirror/mirror.js';
import { Pacer } from '../../mirror/sources/pacer.js';
import { textPathIn, type Entry } from '../../mirror/record/lines.js';
import { LinePassages } from './line-passages.js';
import { asOneLine, crossesLines, onceInLine, type Matcher } from '../patterns/matcher.js';
import { outputByTextPath, passagesIn, type Passage } from './messages.js';
import type { Span } from '../query.js';
import { operandOf, runRipgrep, textPathFrom } from './ripgrep.js';
import type { Scope } from '../scope.js';
import { TextFile } from '../text-file.js';

/** Up to this much of ripgrep's output is held and sorted. A search that finds more goes file by file. */
const maxHeldBytes = 4 * 1024 * 1024;
/** Across lines, ripgrep may need seconds and a gibibyte for a longer text before it prints anything. */
const maxUsualTextBytes = 1024 * 1024;
const maxCommandLineBytes = process.platform === 'win32' ? 24_000 : 100_000;

export class Passages {
  constructor(
    private readonly mirror: Mirror,
    private readonly scope: Scope,
    private readonly signal: AbortSignal,
  ) {}

  /** Yields a few at a time. */
  inOrder(matcher: Matcher): AsyncGenerator<Passage[]> {
    return this.parsed(this.orderedOutput(matcher));
  }

  /** The same for a long list, which ripgrep gets in batches. Of matches that overlap, the first and longest stays. */
  async *merged(matchers: Iterable<Matcher>, textPath = this.scope.textPath): AsyncGenerator<Passage[]> {
    const spansByText = new Map<string, Span[]>();
    for (const matcher of matchers) {
      for await (const passages of this.parsed(this.run(matcher, ['--json'], [textPath]))) {
        for (const { textPath, offset, matches } of passages) {
          const spans = spansByText.get(textPath) ?? [];
          spansByText.set(textPath, spans);
          for (const { start, end } of matches) spans.push({ start: offset + start, end: offset + end });
        }
      }
    }
    const pacer = new Pacer(this.signal);
    for (const path of this.scope.entriesOf(spansByText.keys()).map(textPathIn)) {
      const lines = new LinePassages(path, this.bytesOf(path));
      let takenTo = 0;
      for (const span of spansByText.get(path)?.sort((a, b) => a.start - b.start || b.end - a.end) ?? []) {
        if (span.start < takenTo) continue;
        takenTo = span.end;
        lines.add(span);
        if (!pacer.isDue()) continue;
        yield lines.takeEnded();
        await pacer.pause();
      }
      yield lines.takeAll();
    }
  }

  async matchingEntries(matcher: Matcher): Promise<Entry[]> {
    const output = await this.outputOf(onceInLine(matcher), ['--files-with-matches', '--null']);
    return this.scope.entriesOf(
      String(output)
        .split('\0')
        .map((path) => textPathFrom(this.mirror.out, path)),
    );
  }

  /** By the path of the text. */
  async lineCounts(matcher: Matcher): Promise<Map<string, number>> {
    const rows = String(await this.outputOf(matcher, ['--count', '--null'])).matchAll(
      /([^\0]+)\0(\d+)\r?\n/gy,
    );
    return new Map(
      Array.from(rows, ([, path = '', count]) => [textPathFrom(this.mirror.out, path), Number(count)]),
    );
  }

  bytesOf(textPath: string): Buffer {
    return new TextFile(this.mirror.locate(textPath)).bytes;
  }

  private parsed(output: AsyncIterable<Buffer>): AsyncGenerator<Passage[]> {
    return passagesIn(output, this.mirror.out, (textPath) => this.bytesOf(textPath));
  }

  /**
   * ripgrep is parallel only while its order is free. The few matches of a name are sorted afterwards. For a
   * common word it first lists the files, and then reads them in order until the caller has enough.
   */
  private async *orderedOutput(matcher: Matcher): AsyncGenerator<Buffer> {
    const isUnusual = ({ text }: Entry): boolean =>
      crossesLines(matcher) && (text?.size ?? 0) > maxUsualTextBytes;
    const isRisky = crossesLines(matcher) && this.scope.hasEntry(isUnusual);
    const output = isRisky ? undefined : await this.outputOf(matcher, ['--json'], maxHeldBytes);
    if (output) {
      const parts = outputByTextPath(output, this.mirror.out);
      for (const entry of this.scope.entriesOf(parts.keys()))
        yield parts.get(textPathIn(entry)) ?? Buffer.alloc(0);
      return;
    }
    const waiting: string[] = [];
    for (const entry of await this.matchingEntries(matcher)) {
      const path = textPathIn(entry);
      if (isUnusual(entry) && new TextFile(this.mirror.locate(path)).hasHugeLine()) {
        yield* this.inTurn(matcher, waiting.splice(0));
        yield* this.inTurn(asOneLine(matcher), [path]);
      } else waiting.push(path);
    }
    yield* this.inTurn(matcher, waiting);
  }

  private async *inTurn(matcher: Matcher, textPaths: string[]): AsyncGenerator<Buffer> {
    for (const paths of commandLinesOf(this.mirror.out, textPaths))
      yield* this.run(matcher, ['--json', '--threads=1'], paths);
  }

  /** All that ripgrep prints for the scope's folder; nothing when that is more than `maxBytes`. */
  private async outputOf(
    matcher: Matcher,
    flags: string[],
    maxBytes = Infinity,
  ): Promise<Buffer | undefined> {
    const chunks: Buffer[] = [];
    let bytes = 0;
    for await (const chunk of this.run(matcher, flags, [this.scope.textPath])) {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes > maxBytes) return undefined;
    }
    return Buffer.concat(chunks);
  }

  private run(matcher: Matcher, flags: string[], paths: string[]): AsyncGenerator<Buffer> {
    const { mirror, scope, signal } = this;
    const onUnreadable = (path: string): void => scope.requireNoTextIn(path);
    return runRipgrep({ directory: mirror.out, matcher, flags, paths, signal, onUnreadable });
  }
}

function* commandLinesOf(directory: string, paths: string[]): Generator<string[]> {
  let line: string[] = [];
  let bytes = 0;
  for (const path of paths) {
    line.push(path);
    // With quotes and a space.
    bytes += Buffer.byteLength(operandOf(directory, path)) + 3;
    if (bytes < maxCommandLineBytes) continue;
    yield line;
    [line, bytes] = [[], 0];
  }
  if (line.length > 0) yield line;
}
