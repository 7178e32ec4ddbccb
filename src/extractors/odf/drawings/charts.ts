import { documentOf, paragraphOf, type Block } from '../../../document/model.js';
import { writeText } from '../../../document/writers/text.js';
import { readBlock, readBlocks } from '../text-content/blocks.js';
import type { Context } from '../context.js';
import { isDrawing } from './drawings.js';

const captions = new Set(['chart:title', 'chart:subtitle', 'chart:footer', 'chart:data-label']);

/**
 * Reads the words that `office:chart` shows: its titles, the shapes on it, and the names of its series and
 * categories. The values are drawn, not written (ODF 1.2 part 1, chapter 11).
 */
export function readChart(context: Context, blocks: Block[]): void {
  const { xml } = context;
  const names = new Set<string>();
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    if (captions.has(xml.name)) {
      readBlocks(context, blocks);
    } else if (isDrawing(xml.name)) {
      readBlock(context, blocks);
    } else if (xml.name === 'table:table-cell') {
      const type = xml.keyword('office:value-type') ?? xml.attribute('table:value-type') ?? 'string';
      if (type === 'string') readNames(context, names);
      else xml.jumpOver();
    }
  }
  // A chart of one series has that name for its title.
  for (const line of writeText(documentOf({ body: blocks })).split('\n')) names.delete(line);
  for (const name of names) {
    context.file.budget.spend(name.length + 1);
    if (name !== '') blocks.push(paragraphOf(name));
  }
}

/** Beside its paragraph, a cell holds the address of the cell that it was copied from. */
function readNames({ xml }: Context, names: Set<string>): void {
  const { depth } = xml;
  while (xml.nextChild(depth)) if (xml.name === 'text:p') names.add(xml.readText().trim());
}
