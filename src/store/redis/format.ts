/** Kept in the key `wflow:format`. It covers the keys below and the text in them. */
export const FORMAT = 1;

export const PREFIX = "wflow";
/** BullMQ keeps its own keys under `wflow:queue:`. */
export const QUEUE_NAME = "queue";

/** Whole names, and those that end in `:` to be followed by an id. */
export const KEYS = {
  format: `${PREFIX}:format`,
  owner: `${PREFIX}:owner:`,
  receipt: `${PREFIX}:receipt:`,
  record: `${PREFIX}:record:`,
  records: `${PREFIX}:records`,
  expiries: `${PREFIX}:expiries`,
  run: `${PREFIX}:run:`,
  journal: `${PREFIX}:journal:`,
  bundle: `${PREFIX}:bundle:`,
  bundleUses: `${PREFIX}:bundle-uses`,
  runs: `${PREFIX}:runs`,
  byStatus: `${PREFIX}:runs:status:`,
  byWorkflow: `${PREFIX}:runs:workflow:`,
  byParent: `${PREFIX}:runs:parent:`,
  /** Also the channel on which the id of each run that ends is published. */
  ended: `${PREFIX}:ended`,
  outbox: `${PREFIX}:outbox`,
} as const;

export const recordName = (space: string, key: string): string => `${encodeURIComponent(space)}:${key}`;

/** A bundle's hash holds its texts by key, and its manifest under this field. */
export const MANIFEST_FIELD = "";
