import fs from "node:fs";
import path from "node:path";
import { sourcesIn } from "../../source/files.ts";
import type { Source } from "../../source/source.ts";

/**
 * A path that a run knew, from its working folder `folder`. Where this machine has no such path, the same way from its
 * own working folder may lead to its own copy.
 */
export function placeHere(place: string, folder: string): string {
  return [place, path.resolve(path.relative(folder, place))].find((each) => fs.existsSync(each)) ?? place;
}

/** Lists a folder as a run knew it, with whatever else the disk has there. */
export const listingWith =
  (kept: ReadonlyMap<string, Source>): typeof sourcesIn =>
  (folder, wanted) => {
    const isListed = (file: string): boolean =>
      path.resolve(path.dirname(file)) === path.resolve(folder) && wanted(path.basename(file));
    const sources = [...sourcesIn(folder, wanted), ...kept.values().filter((source) => isListed(source.path))];
    return [...new Map(sources.map((source) => [path.basename(source.path), source])).values()];
  };
