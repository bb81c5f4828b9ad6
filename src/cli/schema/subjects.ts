import { KEYLESS_OUTLINE } from "../../loader/keyless/outline.ts";
import { TEST_FILE_OUTLINE } from "../../parser/test-file/outline.ts";
import { TRACECAT_OUTLINE } from "../../parser/tracecat/outline.ts";
import { KEYLESS } from "../../stdlib/keyless/language.ts";
import { TRACECAT } from "../../stdlib/tracecat/language.ts";
import type { Subject } from "./build.ts";

export const SUBJECTS = {
  tracecat: {
    title: "A Tracecat workflow, export or action template",
    outline: TRACECAT_OUTLINE,
    language: TRACECAT,
    template: String.raw`\$\{\{`,
    hasIntegrations: true,
  },
  keyless: {
    title: "A Keyless workflow",
    outline: KEYLESS_OUTLINE,
    language: KEYLESS,
    template: String.raw`\$(\{\{|[A-Za-z_])`,
    hexIsText: true,
  },
  test: { title: "A file of workflow tests", outline: TEST_FILE_OUTLINE },
} satisfies Record<string, Subject>;
