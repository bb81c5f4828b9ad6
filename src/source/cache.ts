const MAX_ENTRIES = 1000;
const MAX_CHARACTERS = 4_000_000;

/** Remembers what `make` gave for each text. Texts may come from payloads, so a full cache starts afresh. */
export function cachedByText<T extends object>(make: (text: string) => T): (text: string) => T {
  const cache = new Map<string, T>();
  let characters = 0;
  return (text) => {
    let made = cache.get(text);
    if (made) return made;
    made = make(text);
    characters += text.length;
    if (cache.size >= MAX_ENTRIES || characters > MAX_CHARACTERS) {
      cache.clear();
      characters = text.length;
    }
    cache.set(text, made);
    return made;
  };
}
