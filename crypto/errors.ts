/** A fault with a stable `code` for programs and a `message` that tells a person the cause. */
export class CouchkeyError<Code extends string = string> extends Error {
  override readonly name = "CouchkeyError";
  readonly code: Code;

  constructor(code: Code, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}
