import { o } from "../yaml/outline.ts";
import { EXPECT, STEP_EXPECTATION, TEST, TEST_FILE } from "./shapes.ts";

const byStep = o.each(undefined, "step");

export const TEST_FILE_OUTLINE = o.map(TEST_FILE, {
  workflow: o.text("file"),
  tests: o.list(
    o.map(TEST, {
      mocks: byStep,
      fails: byStep,
      expect: o.map(EXPECT, { steps: o.each(o.map(STEP_EXPECTATION), "step") }),
    }),
  ),
});
