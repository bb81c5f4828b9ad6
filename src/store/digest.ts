import { hash } from "node:crypto";

/** A short name that stands for a text: the first 132 bits of its SHA-256. */
export const digestOf = (text: string): string => hash("sha256", text, "base64url").slice(0, 22);
