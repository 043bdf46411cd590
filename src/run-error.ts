/** The input was accepted, but the run failed. The message says where, and what to try. */
export class RunError extends Error {
  override readonly name = 'RunError';
}
