// Follows the paths in an operator list, in the form that pdf.js 5.5 gives them.
import { type Paths, steps } from '../drawn/paths.js';
import type { Library } from './library.js';

/** By pdf.js's number for a step: move, line, two kinds of curve, and close, which has no point. */
const ownSteps = [steps.move, steps.line, steps.curve, steps.curve];
const numberCounts = [2, 2, 6, 4];

export function paintPath(
  operators: Library['OPS'],
  operands: unknown[],
  paths: Paths,
  { transform, isFillWhite = false }: { transform: number[]; isFillWhite?: boolean },
): void {
  const [painter, [data]] = operands as [number, [Float32Array | null]];
  if (!data || painter === operators.endPath) return;
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0] = transform;
  const toPage = { a, b, c, d, e, f };
  for (let end = 0; end < data.length;) {
    const kind = data[end]!;
    end += 1 + (numberCounts[kind] ?? 0);
    if (kind < ownSteps.length) paths.add(ownSteps[kind]!, data, end - 2, toPage);
    else paths.close();
  }
  const strokes = painter !== operators.fill && painter !== operators.eoFill;
  const fills = painter !== operators.stroke && painter !== operators.closeStroke;
  paths.paint(strokes, fills, isFillWhite);
}
