import type { Arrow, Box } from "./picture.ts";

/** A line down the page, for all the arrows of one kind that leave one box. */
interface Lane {
  readonly isError: boolean;
  readonly targets: Set<Box>;
}

/** By the ways that a line leaves a cell: up, down, or both; then to the left, the right, or both. */
const JOINTS = { up: "╯╰┴", down: "╮╭┬", both: "┤├┼" } as const;

const upright = (lane: Lane | undefined): string => (lane ? (lane.isError ? "┆" : "│") : " ");

/** Draws arrows beside a list of boxes, a row at a time, as `git log --graph` does for commits. */
export class Lanes {
  readonly #leaving: ReadonlyMap<Box, readonly Arrow[]>;
  #lanes: readonly (Lane | undefined)[] = [];

  constructor(arrows: readonly Arrow[]) {
    const forward = arrows.filter(({ kind }) => kind !== "again");
    this.#leaving = Map.groupBy(forward, ({ from }) => from);
  }

  /** A row with no box. */
  passing(): string {
    return this.#lanes.map(upright).join(" ").trimEnd();
  }

  /** The row of a box, which is drawn as `mark`. */
  row(box: Box, mark: string): string {
    const above = this.#lanes;
    const arriving = above.flatMap((lane, column) => (lane?.targets.delete(box) ? column : []));
    const below = above.map((lane) => (lane?.targets.size ? lane : undefined));
    const freeColumn = (besides?: number): number =>
      [...below, undefined, undefined].findIndex((lane, column) => !lane && !above[column] && column !== besides);
    const own = arriving.find((column) => !below[column]) ?? freeColumn();
    const [next, error] = [this.#laneFrom(box, "next"), this.#laneFrom(box, "error")];
    const joined = [...arriving, own];
    below[own] = next ?? error;
    if (next && error) {
      const column = freeColumn(own);
      below[column] = error;
      joined.push(column);
    }
    this.#lanes = below;

    const [first, last] = [Math.min(...joined), Math.max(...joined)];
    const cellAt = (column: number): string => {
      if (column === own) return mark;
      if (!joined.includes(column))
        return !above[column] && column > first && column < last ? "─" : upright(above[column]);
      const joints = JOINTS[above[column] ? (below[column] ? "both" : "up") : "down"];
      return joints.charAt(column === last ? 0 : column === first ? 1 : 2);
    };
    const cells = Array.from(below, (_, column) => cellAt(column) + (column >= first && column < last ? "─" : " "));
    return cells.join("").trimEnd();
  }

  #laneFrom(box: Box, kind: Arrow["kind"]): Lane | undefined {
    const targets = this.#leaving.get(box)?.flatMap((arrow) => (arrow.kind === kind ? arrow.to : [])) ?? [];
    return targets.length > 0 ? { isError: kind === "error", targets: new Set(targets) } : undefined;
  }
}
