// What `grep` prints on standard output, for one target after another.
import { coverageOf, type CoverageReport } from '../../search/coverage/report.js';
import type { DocumentCounts, Hit, ListedFile, Listing } from '../../search/query.js';
import type { Search } from '../../search/search.js';
import { HitPrinter, paintPath } from './lines.js';
import type { Target } from './targets.js';
import { printData } from '../terminal.js';

export interface OutputChoices {
  listing?: Listing;
  json?: boolean;
  quiet?: boolean;
  onlyMatching?: boolean;
  hasContext: boolean;
}

export class GrepOutput {
  hasFound = false;
  private readonly printer: HitPrinter;
  private readonly documents: DocumentCounts = { searched: 0, failed: 0, needsOcr: 0, partial: 0 };

  constructor(private readonly choices: OutputChoices) {
    this.printer = new HitPrinter(choices.hasContext);
  }

  async print(search: Search, { shownPath }: Target): Promise<void> {
    const { listing, quiet } = this.choices;
    const shown = <Item extends { path: string }>(items: Item[]): Item[] =>
      items.map((item) => ({ ...item, path: shownPath(item.path) }));
    if (quiet) {
      this.hasFound ||= (await search.files(listing === 'without' ? listing : 'with')).length > 0;
      return;
    }
    if (listing) await this.printItems(shown(await search.files(listing)), fileLines);
    else
      for await (const hits of search.hits())
        await this.printItems(shown(hits), (some) => this.hitLines(some));

    const counts = search.documentCounts();
    for (const name of Object.keys(counts) as (keyof DocumentCounts)[]) this.documents[name] += counts[name];
  }

  async finish(reports: CoverageReport[], hint: string | undefined): Promise<void> {
    const { json, quiet, listing } = this.choices;
    if (quiet) return;
    if (!json) return printData(this.printer.finish());
    const rest = {
      truncated: listing ? undefined : false,
      documents: this.documents,
      ...coverageOf(reports),
      hint,
    };
    await printData(`${this.hasFound ? '' : this.jsonOpening}],${JSON.stringify(rest).slice(1)}\n`);
  }

  private get jsonOpening(): string {
    return this.choices.listing ? '{"files":[' : '{"hits":[';
  }

  private async printItems<Item>(items: Item[], linesOf: (items: Item[]) => string): Promise<void> {
    if (items.length === 0) return;
    const opening = this.hasFound ? ',' : this.jsonOpening;
    this.hasFound = true;
    await printData(this.choices.json ? opening + JSON.stringify(items).slice(1, -1) : linesOf(items));
  }

  private hitLines(hits: Hit[]): string {
    return this.printer.format(this.choices.onlyMatching ? hits.flatMap(eachMatchOf) : hits);
  }
}

function fileLines(files: ListedFile[]): string {
  return files
    .map(({ path, count }) => `${paintPath(path)}${count === undefined ? '' : `:${count}`}\n`)
    .join('');
}

function eachMatchOf(hit: Hit): Hit[] {
  return hit.matches.map(({ start, end }) => ({
    ...hit,
    text: hit.text.slice(start, end),
    matches: [{ start: 0, end: end - start }],
  }));
}
