import { childStepsOf, type Step } from "../../model/step.ts";

export interface Extent {
  readonly size: number;
  readonly height: number;
}

/** How many steps there are, and how deep they nest, once each `use` is expanded. */
export function extentOf(step: Step, measured = new Map<Step, Extent>()): Extent {
  const known = measured.get(step);
  if (known) return known;
  let [size, height] = [1, 0];
  for (const child of childStepsOf(step)) {
    const extent = extentOf(child, measured);
    [size, height] = [size + extent.size, Math.max(height, extent.height + 1)];
  }
  measured.set(step, { size, height });
  return { size, height };
}
