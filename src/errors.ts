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

/** Does some work, and puts any fault of its input down to a scenario's key. */
export async function underKey<Value>(key: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${key}: ${error.message}`, key) : error;
  }
}
