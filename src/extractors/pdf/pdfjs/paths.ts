// Follows the paths in an operator list, in the form that pdf.js 5.5 gives them.
import type { Kernel, Transform } from '../drawn/kernel.js';
import type { Library } from './library.js';

/** The `Step` of kernel/paths.ts by pdf.js's number: move, line, two kinds of curve, and close, which has no point. */
const ownSteps = [0, 1, 2, 2];
const numberCounts = [2, 2, 6, 4];

export function paintPath(
  operators: Library['OPS'],
  operands: unknown[],
  { exports: kernel }: Kernel,
  { transform, isFillWhite = false }: { transform: Transform; isFillWhite?: boolean },
): void {
  const [painter, [data]] = operands as [number, [Float32Array | null]];
  if (!data || painter === operators.endPath) return;
  kernel.resetState(...transform);
  for (let end = 0; end < data.length;) {
    const kind = data[end]!;
    end += 1 + (numberCounts[kind] ?? 0);
    if (kind < ownSteps.length) kernel.addPoint(ownSteps[kind]!, data[end - 2]!, data[end - 1]!);
    else kernel.closePath();
  }
  const strokes = painter !== operators.fill && painter !== operators.eoFill;
  const fills = painter !== operators.stroke && painter !== operators.closeStroke;
  kernel.paintPath(strokes, fills, isFillWhite);
}
