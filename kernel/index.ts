// The kernel of the PDF reader, in AssemblyScript: it runs content streams, and gives glyphs and paths.
// It allocates only as it starts. The memory after that is the reader's, for the streams.
// src/extractors/pdf/drawn/kernel.ts is the other side.
import './operators';

export { advances, codes, styleIndexes, xs, ys } from './glyphs';
export { clearGlyphs, invisibleGlyphs, resetCounts, unmappedGlyphs, waitingGlyphs } from './glyphs';
export { run } from './operands';
export { addPoint, clearPaths, closePath, paintPath } from './paths';
export { contourCount, contours, maxShapes, shapeCount, shapes } from './paths';
export { currentTransform, enterForm, leaveForm, resetState, transform, useFont, useFontSize } from './state';
export { beginText, showCount } from './text';
