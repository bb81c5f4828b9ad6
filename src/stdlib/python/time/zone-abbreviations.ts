import { millisecondsOf, offsetText } from "./zones.ts";

/** The tz database's abbreviations, by the English names that ICU has in their place. It gives the rest as digits. */
const ABBREVIATIONS: Readonly<Record<string, string>> = {
  "Alaska Daylight": "AKDT",
  "Alaska Standard": "AKST",
  "American Samoa Standard": "SST",
  "Atlantic Daylight": "ADT",
  "Atlantic Standard": "AST",
  "Australian Central Daylight": "ACDT",
  "Australian Central Standard": "ACST",
  "Australian Eastern Daylight": "AEDT",
  "Australian Eastern Standard": "AEST",
  "Australian Western Standard": "AWST",
  "British Summer": "BST",
  "Central Africa": "CAT",
  "Central Daylight": "CDT",
  "Central European Standard": "CET",
  "Central European Summer": "CEST",
  "Central Indonesia": "WITA",
  "Central Standard": "CST",
  "Chamorro Standard": "ChST",
  "China Standard": "CST",
  "Coordinated Universal": "UTC",
  "Cuba Daylight": "CDT",
  "Cuba Standard": "CST",
  "East Africa": "EAT",
  "Eastern Daylight": "EDT",
  "Eastern European Standard": "EET",
  "Eastern European Summer": "EEST",
  "Eastern Indonesia": "WIT",
  "Eastern Standard": "EST",
  "Greenwich Mean": "GMT",
  "Hawaii-Aleutian Daylight": "HDT",
  "Hawaii-Aleutian Standard": "HST",
  "Hong Kong Standard": "HKT",
  "India Standard": "IST",
  "Irish Standard": "IST",
  "Israel Daylight": "IDT",
  "Israel Standard": "IST",
  "Japan Standard": "JST",
  "Korean Standard": "KST",
  "Mexican Pacific Daylight": "MDT",
  "Mexican Pacific Standard": "MST",
  "Moscow Standard": "MSK",
  "Mountain Daylight": "MDT",
  "Mountain Standard": "MST",
  "New Zealand Daylight": "NZDT",
  "New Zealand Standard": "NZST",
  "Newfoundland Daylight": "NDT",
  "Newfoundland Standard": "NST",
  "Pacific Daylight": "PDT",
  "Pacific Standard": "PST",
  "Pakistan Standard": "PKT",
  "Philippine Standard": "PST",
  "South Africa Standard": "SAST",
  "Taiwan Standard": "CST",
  "West Africa": "WAT",
  "Western European Standard": "WET",
  "Western European Summer": "WEST",
  "Western Indonesia": "WIB",
  Yukon: "MST",
};

/** Zones that share a name above, but not its abbreviation. */
const NUMBERED = /^(?:Antarctica\/(?:Casey|Troll)|Asia\/(?:Colombo|Istanbul)|Europe\/(?:Minsk|Istanbul))$/;

const formats = new Map<string, Intl.DateTimeFormat>();

const formatFor = (timeZone: string): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "long" });

export function abbreviationOf(zoneName: string, instant: bigint, offset: bigint): string {
  if (offset === 0n && /GMT|Greenwich/.test(zoneName)) return "GMT";
  const parts = formats.getOrInsertComputed(zoneName, formatFor).formatToParts(millisecondsOf(instant));
  const name = parts.find(({ type }) => type === "timeZoneName")?.value.replace(/ Time$/, "") ?? "";
  return (NUMBERED.test(zoneName) ? undefined : ABBREVIATIONS[name]) ?? offsetText(offset, "").replace(/00$/, "");
}
