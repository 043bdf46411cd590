/** The user's input is at fault. The message names the file, the key and the cure. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
