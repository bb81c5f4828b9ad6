import { ItemFault } from "../../../model/misfit.ts";
import { Failure } from "../../../source/errors.ts";
import { findUnknown, type Unknown } from "../../../value/unknown.ts";
import type { Value } from "../../../value/value.ts";

/** One reading of arguments and resources serves a run, a dry run and `check`. These let it stop at an unknown. */

class NotKnown {
  readonly unknown: Unknown;

  constructor(unknown: Unknown) {
    this.unknown = unknown;
  }
}

/** The value, if it holds no unknown. Otherwise the nearest `orUnknown` gives that unknown. */
export function known<T extends Value | undefined>(value: T): T {
  const unknown = value === undefined ? undefined : findUnknown(value);
  if (unknown) throw new NotKnown(unknown);
  return value;
}

export function orUnknown<T>(read: () => T): T | Unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof NotKnown) return error.unknown;
    throw error;
  }
}

/** A fault that one argument of a step, or one key of a resource, is to blame for. */
export class Fault extends ItemFault {
  readonly key: string | undefined;
  /** Undefined for a step's argument. */
  readonly resource: string | undefined;

  constructor(cause: Failure, key: string | undefined, resource?: string) {
    const { route = [], others } = cause instanceof ItemFault ? cause : {};
    super(cause, route, others);
    this.key = key;
    this.resource = resource;
  }
}

/** Blames an argument for whatever goes wrong, unless something nearer the cause is blamed already. */
export function blaming<T>(argument: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Failure) || error instanceof Fault) throw error;
    throw new Fault(error, argument);
  }
}

/** Reads every part, so that one fault or unknown does not hide the next, and `onFault` hears of each fault. */
export function gather<T extends object>(
  parts: { readonly [K in keyof T]: () => T[K] },
  onFault: (fault: Failure) => void,
): T {
  const whole: Partial<T> = {};
  let obstacle: Failure | NotKnown | undefined;
  for (const key in parts) {
    try {
      whole[key] = parts[key]();
    } catch (error) {
      if (error instanceof Failure) onFault(error);
      else if (!(error instanceof NotKnown)) throw error;
      if (!(obstacle instanceof Failure)) obstacle = error;
    }
  }
  if (obstacle) throw obstacle;
  return whole as T;
}
