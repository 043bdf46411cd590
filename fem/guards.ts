/** What keeps a solver from being misused. */
import type { Wall } from '../geometry/surface.ts';
import type { Voigt } from './solver.ts';

export function checkTolerance(tolerance: number | undefined): void {
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1))
    throw new RangeError(`The tolerance ${tolerance} is not between 0 and 1.`);
}

export function checkStrain(strain: Voigt): void {
  if (strain.length !== 6 || !strain.every(Number.isFinite))
    throw new RangeError('A strain is six finite numbers.');
}

export function checkForceCount({ meshPoints }: Wall, forces: Float64Array): void {
  if (forces.length !== meshPoints.length)
    throw new RangeError(`The wall needs ${meshPoints.length} force components, not ${forces.length}.`);
}

export function checkLargestForce(largest: number): void {
  if (!Number.isFinite(largest)) throw new RangeError('A force on the wall is not finite.');
}

/** Solves share their vectors, so each waits for the one before. */
export function takeTurns(): <Result>(solve: () => Promise<Result>) => Promise<Result> {
  let latest: Promise<unknown> = Promise.resolve();
  return (solve) => {
    const result = latest.then(solve);
    const forget = (): void => {};
    latest = result.then(forget, forget);
    return result;
  };
}
