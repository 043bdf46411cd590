import type { Engine } from '../../kernel/engine.ts';

export type Point = readonly [x: number, y: number];

/** What a plot of a check shows. */
export interface Curve {
  /** The names of the axes, with their units. */
  readonly x: string;
  readonly y: string;
  readonly logarithmic?: boolean;
  readonly points: readonly Point[];
  readonly reference: readonly Point[];
}

/** One measured figure, held to a reference. */
export interface Check {
  /** What is measured, such as "p_c at saturation 0.3". The case's name is put before it. */
  readonly label: string;
  readonly measured: number;
  readonly reference: number;
  /**
   * `relative`: |measured / reference − 1| ≤ tolerance. `absolute`: |measured − reference| ≤ tolerance.
   * `atLeast` and `atMost`: the reference is a bound, and the tolerance is 0.
   */
  readonly kind: 'relative' | 'absolute' | 'atLeast' | 'atMost';
  readonly tolerance: number;
  readonly curve?: Curve;
}

export interface VerifyContext {
  /** Whether to use the papers' sizes, and not the quick ones. */
  readonly full: boolean;
  readonly engine: Engine;
  /** Lets the event loop run, and throws if the command was interrupted. Await it several times a second. */
  checkpoint(): Promise<void>;
  /** Aborted when the command is interrupted. Hand it to `run`. */
  readonly signal?: AbortSignal;
}

export interface VerificationCase {
  /** In lower case with hyphens, such as "elastic-sphere". */
  readonly name: string;
  /** One line: what is compared with what. */
  readonly summary: string;
  /** Whether it is too slow for the quick set at any meaningful size. It still runs when it is named. */
  readonly fullOnly?: boolean;
  readonly needs?: 'gmsh';
  run(context: VerifyContext): Promise<Check[]>;
}
