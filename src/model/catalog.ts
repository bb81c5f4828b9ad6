/** Definitions by name. */
export interface Catalog<T> {
  get(name: string): T | undefined;
  /** Every name and alias. */
  keys(): Iterable<string>;
}

export function catalogOf<T extends { readonly name: string; readonly aliases?: readonly string[] }>(
  definitions: readonly T[],
): ReadonlyMap<string, T> {
  return new Map(definitions.flatMap((each) => [each.name, ...(each.aliases ?? [])].map((name) => [name, each])));
}
