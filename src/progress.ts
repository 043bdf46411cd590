export interface Progress {
  /** The part of the run that is under way, such as `Stiffness`. */
  readonly stage: string;
  /** The share of the stage that is done, from 0 to 1. */
  readonly done: number;
  /** Where the stage stands, in words. */
  readonly detail?: string;
}
