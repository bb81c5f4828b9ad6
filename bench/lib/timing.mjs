export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** Milliseconds for work in this process: the best of several rounds. */
export function fastest(work, rounds = 5) {
  const times = upTo(rounds).map(() => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}
