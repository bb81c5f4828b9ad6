const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Users' text with the characters that could steer a terminal made visible. Tabs and line ends stay. */
export const printable = (text: string): string =>
  text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The same, kept to one line so that it cannot pass for a line of ours. */
export const printableLine = (text: string): string => printable(text).replaceAll("\n", "\\n");
