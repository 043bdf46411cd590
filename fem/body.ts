/** A part of the skeleton that is joined through faces, and how it meets the faces of the cell. */
import type { Vec3 } from '../geometry/grid.ts';

const AXES = [0, 1, 2];

export interface Body {
  /** Independent translations that take the body into itself, in the periodic or the mirrored medium. */
  readonly periods: Vec3[];
  /** The mirrors that it touches, with their positions in its own coordinates. */
  readonly mirrors: { readonly axis: number; readonly position: number }[];
}

export function along(axis: number, length: number): Vec3 {
  const vector: [number, number, number] = [0, 0, 0];
  vector[axis] = length;
  return vector;
}

/** The vectors hold whole numbers, so the test is exact. */
export function addIfIndependent(basis: Vec3[], vector: Vec3): void {
  const cross = (a: Vec3, b: Vec3): number[] =>
    AXES.map((c) => a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
  const outOfSpan = [
    () => vector,
    () => cross(basis[0], vector),
    () => [cross(basis[0], basis[1]).reduce((total, value, c) => total + value * vector[c], 0)],
  ];
  if (outOfSpan[basis.length]?.().some((value) => value !== 0)) basis.push(vector);
}
