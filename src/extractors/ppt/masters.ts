// What slides take from their masters (§2.5.3 and §2.5.5).
import type { ArtRecord } from '../office/drawings/office-art.js';
import type { PersistObjects } from './persist.js';
import { childrenOf, find, numberAt, recordType, slideAtom } from './records.js';
import type { Resources } from './resources.js';
import { readShapes, type PptShape } from './shapes.js';
import { readSlideList } from './slide-list.js';
import { readMasterBullets } from './text-styles.js';
import type { TextSetting } from './text.js';

export interface Master {
  bullets: TextSetting['masterBullets'];
  margins: PptShape[];
  /** Read only if a slide shows it, so that its pictures are not. */
  decoration(): PptShape[];
  background(): PptShape[];
}

export class Masters {
  private readonly persistIds: Map<number, number>;
  private readonly masters = new Map<number, Master>();

  constructor(
    document: ArtRecord[],
    private readonly persist: PersistObjects,
    private readonly resources: Resources,
  ) {
    this.persistIds = new Map(
      readSlideList(document, 'masters').map((each) => [each.slideId, each.persistId]),
    );
  }

  get(masterId: number): Master {
    const master = this.masters.get(masterId) ?? this.read(masterId);
    this.masters.set(masterId, master);
    return master;
  }

  private read(masterId: number): Master {
    const records = this.recordsOf(masterId);
    // A title master has the styles of the main master that it names.
    const mainRecords = this.recordsOf(numberAt(find(records, recordType.slideAtom), slideAtom.masterIdRef));
    const styles = [...mainRecords, ...records].filter(({ type }) => type === recordType.textMasterStyleAtom);
    const bullets = new Map(styles.map((style) => [style.instance, readMasterBullets(style)]));
    const source = { resources: this.resources, masterBullets: bullets, outlineTexts: [] };
    let decoration: PptShape[] | undefined;
    let background: PptShape[] | undefined;
    return {
      bullets,
      margins: readShapes(records, { ...source, select: 'margins' }).filter(({ role }) => role === 'margin'),
      decoration: () => (decoration ??= readShapes(records, { ...source, select: 'decoration' })),
      background: () => (background ??= readShapes(records, { ...source, select: 'background' })),
    };
  }

  private recordsOf(masterId: number): ArtRecord[] {
    return childrenOf(this.persist.get(this.persistIds.get(masterId) ?? 0));
  }
}
