/** Tesseract's modes of segmentation. A page may have columns and pictures, and a list has only lines, one below the other. */
export const segmentationModes = { page: '3', list: '6' };

export type Arrangement = keyof typeof segmentationModes;
