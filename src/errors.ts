/** The base of every error that the library throws on purpose. */
export class MimocellError extends Error {
  override name = 'MimocellError';
}

/** A scenario, option or file that cannot be used. The message says what was wrong and what would be right. */
export class InputError extends MimocellError {
  override name = 'InputError';

  /** @param key The scenario key or option at fault, such as `bs.power`, where there is one. */
  constructor(
    message: string,
    readonly key?: string,
  ) {
    super(message);
  }
}
