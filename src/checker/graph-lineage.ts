interface Place {
  readonly parent: Place | undefined;
  /** It and its descendants hold the `size` numbers from `first`. */
  first: number;
  size: number;
  /** How many of those it has given out so far. */
  given: number;
}

/** Tells at once whether one node descends from another by first parents alone, as most that are asked about do. */
export class Lineage<Node> {
  readonly #places = new Map<Node, Place>();

  /** `nodes` has parents before their children. One that comes too late, as in a cycle, is passed over. */
  constructor(nodes: readonly Node[], firstParentOf: (node: Node) => Node | undefined) {
    const top: Place = { parent: undefined, first: 0, size: 0, given: 0 };
    for (const node of nodes) {
      const parent = firstParentOf(node);
      this.#places.set(node, { parent: (parent && this.#places.get(parent)) ?? top, first: 0, size: 1, given: 1 });
    }
    const places = [...this.#places.values()];
    for (const { parent = top, size } of places.toReversed()) parent.size += size;
    for (const place of places) {
      const { parent = top } = place;
      place.first = parent.first + parent.given;
      parent.given += place.size;
    }
  }

  descendsFrom(node: Node, ancestor: Node): boolean {
    const [below, above] = [this.#places.get(node), this.#places.get(ancestor)];
    return !!below && !!above && below.first > above.first && below.first < above.first + above.size;
  }
}
