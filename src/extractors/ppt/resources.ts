// What the document holds for all slides: fonts, links, pictures and embedded objects (§2.4.1 and §2.10).
import { corrupt } from '../../document/errors.js';
import type { Block, Picture } from '../../document/model.js';
import type { InnerFile, Reading } from '../extractor.js';
import { inflated } from '../office/drawings/inflated.js';
import { readBlipStore } from '../office/drawings/office-art-pictures.js';
import { artRecordType, type ArtRecord } from '../office/drawings/office-art.js';
import { pictureBlock } from '../office/slides/deck.js';
import { symbolFontOf, type SymbolFont } from '../office/symbols.js';
import type { PersistObjects } from './persist.js';
import { childrenOf, find, numberAt, recordType, stringOf } from './records.js';
import { Mentions } from '../office/metadata/mentions.js';

/** Offsets in an ExOleObjAtom (§2.10.12). */
const oleObject = { drawAspect: 0, exObjId: 8, persistIdRef: 16 };
const iconAspect = 4;
const linkTargetInstance = 1;

export class Resources {
  readonly mentions = new Mentions();
  readonly fonts: (SymbolFont | undefined)[] = [];
  readonly linkTargets = new Map<number, string | undefined>();
  private readonly objects = new Map<number, ArtRecord | undefined>();
  private readonly pictureFiles: (InnerFile | undefined)[];
  /** One that many slides show is read once. */
  private readonly pictures = new Map<string, Picture>();

  constructor(
    document: ArtRecord[],
    pictureStream: Buffer | undefined,
    private readonly persist: PersistObjects,
    readonly reading: Reading,
  ) {
    const environment = childrenOf(find(document, recordType.environment));
    for (const font of childrenOf(find(environment, recordType.fontCollection))) {
      if (font.type === recordType.fontEntityAtom) this.fonts.push(symbolFontOf(stringOf(font) ?? ''));
    }
    for (const external of childrenOf(find(document, recordType.externalObjectList)))
      this.addExternal(external);
    const drawingGroup = find(
      childrenOf(find(document, recordType.drawingGroup)),
      artRecordType.drawingGroup,
    );
    this.pictureFiles = drawingGroup ? readBlipStore(drawingGroup.body, pictureStream) : [];
  }

  /** The picture of a shape, or the object of which that is the preview. 0 stands for none. */
  show(pictureNumber: number, objectId: number, description: string): Block[] {
    const picture = this.pictureFiles[pictureNumber - 1];
    const atom = this.objects.get(objectId);
    const object = atom && {
      name: `Object ${objectId}`,
      open: () => unpacked(this.persist.get(numberAt(atom, oleObject.persistIdRef))),
    };
    if (object && numberAt(atom, oleObject.drawAspect) === iconAspect)
      return [pictureBlock(this.reading.show({ icon: object }))];
    if (pictureNumber === 0 && !object) return [];
    const key = `${pictureNumber} ${objectId} ${description}`;
    const shown = this.pictures.get(key) ?? this.reading.show({ description, picture, object });
    this.pictures.set(key, shown);
    return [pictureBlock(shown)];
  }

  private addExternal(external: ArtRecord): void {
    const records = childrenOf(external);
    if (external.type === recordType.externalHyperlink) {
      const id = numberAt(find(records, recordType.externalHyperlinkAtom), 0);
      const target = stringOf(find(records, recordType.cString, linkTargetInstance));
      this.linkTargets.set(id, target);
      this.mentions.addLink(target);
    } else if (external.type === recordType.externalOleEmbed) {
      const atom = find(records, recordType.externalOleObjectAtom);
      const id = numberAt(atom, oleObject.exObjId);
      if (id !== 0) this.objects.set(id, atom);
    }
  }
}

/** An ExOleObjStg is a compound file, mostly deflated and then behind its size (§2.10.34). */
function unpacked(storage: ArtRecord | undefined): Buffer {
  if (!storage) throw corrupt('it is missing from the presentation');
  return storage.instance === 0 ? storage.body : inflated(storage.body.subarray(4));
}
