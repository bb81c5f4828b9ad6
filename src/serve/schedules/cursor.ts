import { Records } from "../../store/records.ts";
import type { Change, Store } from "../../store/store.ts";

/** How far a schedule has come, as all servers on one store agree. */
export interface Position {
  /** The last slot that started a run, or was dropped for overlapping one. */
  readonly slot?: number;
  /** The last run that it started. */
  readonly run?: string;
  /** Up to this instant every slot has been taken, or reported as missed. */
  readonly seen: number;
}

export interface Cursor {
  /** Undefined for a schedule that has never been armed. */
  readonly position: Position | undefined;
  /** The changes that move it. They are refused if another server has moved it since it was read. */
  moving(to: Partial<Position> & { seen: number }): Change[];
}

export async function readCursor(store: Store, key: string): Promise<Cursor> {
  const cursors = new Records(store, "schedule");
  const text = await cursors.get(key);
  const position = text === undefined ? undefined : (JSON.parse(text) as Position);
  return {
    position,
    moving(to) {
      const seen = Math.max(to.seen, position?.seen ?? to.seen);
      return cursors.swapping(key, text, JSON.stringify({ ...position, ...to, seen }));
    },
  };
}
