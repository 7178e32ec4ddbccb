import type { Block } from '../../../document/model.js';
import * as recognized from '../../../layout/recognized.js';

export const { addWords } = recognized;

export function layOutPictures(pages: (recognized.PlacedWords | undefined)[]): Block[][] {
  return recognized.layOutPictures(pages, { structure: true });
}
