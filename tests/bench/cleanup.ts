type Defer = (close: () => unknown) => void;

/** Runs `work`, then closes all that it deferred, last first, also when it failed. */
export async function withCleanup<Result>(work: (defer: Defer) => Promise<Result>): Promise<Result> {
  const closers: (() => unknown)[] = [];
  try {
    return await work((close) => closers.unshift(close));
  } finally {
    for (const close of closers) await close();
  }
}
