/** What kind of failure a {@link LeewayError} is. Codes are stable; messages are not. */
export type ErrorCode =
  | "invalid-input"
  | "invalid-option"
  | "invalid-file"
  | "too-large"
  | "numerical"
  | "not-saveable"
  | "corrupt-model"
  | "newer-format"
  | "cancelled"
  | "unsupported"
  | "trap"
  | "internal";

/** The only error leeway throws. Its message says what was wrong, where, and what to do. */
export class LeewayError extends Error {
  override readonly name = "LeewayError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A finding that does not stop the work, such as an unbounded interval. */
export interface Warning {
  /** Stable and in kebab case, such as `"too-few-rows"`. */
  readonly code: string;
  readonly message: string;
}

export function invalidInput(message: string): LeewayError {
  return new LeewayError("invalid-input", message);
}

export function damaged(reason: string): LeewayError {
  return new LeewayError("corrupt-model", `The saved model is damaged: ${reason}. Restore it or fit the model again.`);
}

export function invalidOption(message: string): LeewayError {
  return new LeewayError("invalid-option", message);
}
