import { Boxed, type Value } from "./value.ts";
import { childrenOf } from "./walk.ts";

/** What a dry run has in place of an effect's result, and of all that is computed from one. */
export class Unknown extends Boxed {
  readonly typeName = "unknown";
  /** The step that would make this known if mocked; undefined when no step would. */
  readonly origin: string | undefined;
  /** Where it came from, such as `lookup.result.data`. */
  readonly label: string;
  /** For text with holes in it: the text, with each hole shown. */
  readonly outline: string | undefined;

  constructor(origin: string | undefined, label: string, outline?: string) {
    super();
    this.origin = origin;
    this.label = label;
    this.outline = outline;
  }

  relabel(label: string): Unknown {
    return new Unknown(this.origin, label);
  }

  jsonText(): string {
    return JSON.stringify(this.toString());
  }

  toString(): string {
    return this.outline ?? `<unknown: ${this.label}>`;
  }
}

/** The first unknown in a value, at any depth. */
export function findUnknown(value: Value): Unknown | undefined {
  if (value instanceof Unknown) return value;
  for (const child of childrenOf(value) ?? []) {
    const found = findUnknown(child);
    if (found) return found;
  }
  return undefined;
}
