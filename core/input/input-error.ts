/** The user's input is at fault. The message names the place and the cause; a retry cannot help. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}
