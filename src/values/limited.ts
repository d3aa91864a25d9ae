/** A list of 100,000 items must not open 100,000 connections. */
const AT_ONCE = 100;

interface Limit {
  readonly atOnce?: number;
  /** Once this holds, no more calls are started. */
  readonly until?: () => boolean;
  /** Gets what each call has given, which spares `work` a promise of its own. */
  readonly onResult?: (index: number, result: unknown) => void;
}

/** Calls `work` for each index below `count`, in order and a bounded number at a time. None starts after one has thrown. */
export async function runLimited(
  count: number,
  work: (index: number) => unknown,
  { atOnce = AT_ONCE, until, onResult }: Limit = {},
): Promise<void> {
  let next = 0;
  const takeTurns = async (): Promise<void> => {
    try {
      while (next < count && !until?.()) {
        const index = next++;
        const result = await work(index);
        onResult?.(index, result);
      }
    } catch (error) {
      next = count;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: Math.min(atOnce, count) }, takeTurns));
}
