import { SqliteStore } from "./sqlite/store.ts";
import type { Store } from "./store.ts";

/** The store of this `$WFLOW_HOME`. Opening costs nothing, and nothing is created before the first commit. */
export const openStore = (): Store => new SqliteStore();
