/** What `wflow new` writes for one dialect. It runs as it is, with no input and no network. */
export interface Starter {
  /** The first is the usual one. */
  readonly endings: readonly string[];
  /** The title comes in quotes. */
  workflow(title: string): string;
  /** The test file, less its `workflow` line. */
  readonly tests: string;
}
