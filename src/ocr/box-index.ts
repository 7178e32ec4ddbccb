import { centreOf, holdsCentreOf, type Box } from './box.js';

/** In pixels: about a line of print. */
const bandHeight = 32;

/** Finds boxes by their place. A page has thousands of marks and hundreds of words, too many to pair each with each. */
export class BoxIndex<Item extends Box> {
  private readonly bands: Item[][] = [];

  constructor(items: Item[]) {
    for (const item of items) {
      for (let band = Math.floor(item.top / bandHeight); band * bandHeight < item.bottom; band++)
        (this.bands[band] ??= []).push(item);
    }
  }

  holdsCentreOf(box: Box): boolean {
    const band = this.bands[Math.floor(centreOf(box).y / bandHeight)] ?? [];
    return band.some((item) => holdsCentreOf(item, box));
  }
}
