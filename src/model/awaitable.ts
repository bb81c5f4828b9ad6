/** Pure work stays synchronous: a promise for each step would cost more than most steps do. */
export type Awaitable<T> = T | Promise<T>;

export function andThen<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** `try` and `catch` around work that may or may not be asynchronous. */
export function settle<T, U>(
  work: () => Awaitable<T>,
  onValue: (value: T) => Awaitable<U>,
  onError: (error: unknown) => Awaitable<U>,
): Awaitable<U> {
  let value: Awaitable<T>;
  try {
    value = work();
  } catch (error) {
    return onError(error);
  }
  return value instanceof Promise ? value.then(onValue, onError) : onValue(value);
}

/** Visits items one after another, up to the first that gives something. It waits only where a visit does. */
export function visitUntil<T extends object, U>(
  items: readonly T[],
  visit: (item: T) => Awaitable<U | undefined>,
  from = 0,
): Awaitable<U | undefined> {
  for (let index = from, item = items[index]; item; item = items[++index]) {
    const given = visit(item);
    if (given instanceof Promise) return given.then((found) => found ?? visitUntil(items, visit, index + 1));
    if (given !== undefined) return given;
  }
  return undefined;
}
