import { wordlist } from "@scure/bip39/wordlists/english";

/** BIP-39's words in their order, with a space between them: one text weighs far less in the snapshot than 2,048. */
export const ENGLISH: string = wordlist.join(" ");
