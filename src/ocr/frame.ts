// A rectangle that lies on a picture at any angle and scale: a page that is set straight, or one line of it.
import type { Bitmap } from './bitmap.js';
import type { Box } from './box.js';

export interface Frame {
  /** In its own pixels. */
  width: number;
  height: number;
  /** Where its top left corner lies on the picture. */
  x: number;
  y: number;
  /** How far a step along one of its rows goes on the picture. */
  stepX: number;
  stepY: number;
}

export interface Point {
  x: number;
  y: number;
}

/** The angle is in radians, clockwise. The size is in pixels of the picture, which `scale` enlarges. */
export function frameAround(centre: Point, width: number, height: number, angle: number, scale = 1): Frame {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return {
    width: Math.round(width * scale),
    height: Math.round(height * scale),
    x: centre.x - (cosine * width - sine * height) / 2,
    y: centre.y - (sine * width + cosine * height) / 2,
    stepX: cosine / scale,
    stepY: sine / scale,
  };
}

/** Holds the whole picture, turned back by the angle. */
export function frameOfAll({ width, height }: Bitmap, angle: number): Frame {
  const [cosine, sine] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
  const centre = { x: width / 2, y: height / 2 };
  return frameAround(centre, cosine * width + sine * height, sine * width + cosine * height, angle);
}

export function pointOnPicture(frame: Frame, x: number, y: number): Point {
  return { x: frame.x + x * frame.stepX - y * frame.stepY, y: frame.y + x * frame.stepY + y * frame.stepX };
}

/** The upright box around it. */
export function boxOnPicture(frame: Frame, { left, top, right, bottom }: Box): Box {
  const corners = [left, right].flatMap((x) => [top, bottom].map((y) => pointOnPicture(frame, x, y)));
  const xs = corners.map(({ x }) => Math.round(x));
  const ys = corners.map(({ y }) => Math.round(y));
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

/** What the frame shows, by linear interpolation. Beyond the picture it is white. */
export function cutOut({ width, height, pixels }: Bitmap, frame: Frame): Bitmap {
  const shown = new Uint8Array(frame.width * frame.height).fill(255);
  for (let row = 0, to = 0; row < frame.height; row++) {
    // A pixel's shade belongs to its centre.
    const start = pointOnPicture(frame, 0.5, row + 0.5);
    let [x, y] = [start.x - 0.5, start.y - 0.5];
    for (let column = 0; column < frame.width; column++, to++, x += frame.stepX, y += frame.stepY) {
      if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) continue;
      const at = (y | 0) * width + (x | 0);
      const [right, down] = [x - (x | 0), y - (y | 0)];
      const above = pixels[at]! + right * (pixels[at + 1]! - pixels[at]!);
      const below = pixels[at + width]! + right * (pixels[at + width + 1]! - pixels[at + width]!);
      shown[to] = above + down * (below - above) + 0.5;
    }
  }
  return { width: frame.width, height: frame.height, pixels: shown };
}
