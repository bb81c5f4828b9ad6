import type { BlockMark, ChainReader } from "../../model/host/chains.ts";

const MOST_MARKS = 64;

/** How far to go back when a reorganisation has replaced every block that is remembered. */
const DEEPEST_REORGANISATION = 1000;

/** How far a chain has been scanned for one workflow and filter. */
export interface Cursor {
  /** Where the first arming started. No block before it counts. */
  readonly first: number;
  /** Where the latest scans ended, the newest first. */
  readonly marks: readonly BlockMark[];
}

export const advanced = ({ first, marks }: Cursor, mark: BlockMark): Cursor => ({
  first,
  marks: [mark, ...marks.filter(({ number }) => number < mark.number)].slice(0, MOST_MARKS),
});

/** The block after the newest one that was scanned and has not been replaced since. */
export async function nextBlock({ first, marks }: Cursor, chain: ChainReader): Promise<number> {
  for (const { number, hash } of marks) if ((await chain.hashOf(number)) === hash) return number + 1;
  return Math.max(first, (marks.at(-1)?.number ?? first) - DEEPEST_REORGANISATION);
}
