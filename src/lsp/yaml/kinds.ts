import type { YamlDialect } from "../../loader/dialect.ts";
import { keylessDialect } from "../../loader/keyless.ts";
import { KEYLESS_OUTLINE } from "../../loader/keyless/outline.ts";
import { tracecatDialect } from "../../loader/tracecat.ts";
import { TEST_FILE_OUTLINE } from "../../parser/test-file/outline.ts";
import { isTestFileName } from "../../parser/test-file/shapes.ts";
import { TRACECAT_OUTLINE } from "../../parser/tracecat/outline.ts";
import type { YamlDocument } from "../../parser/yaml/document.ts";
import type { Outline } from "../../parser/yaml/outline.ts";
import { keylessVocabulary } from "./keyless.ts";
import { testVocabulary } from "./test-file.ts";
import { tracecatVocabulary } from "./tracecat.ts";
import type { Scene, Vocabulary } from "./vocabulary.ts";

export interface FileKind {
  readonly outline: Outline;
  vocabulary(scene: Scene): Vocabulary;
}

const WORKFLOWS: readonly (FileKind & { readonly dialect: YamlDialect })[] = [
  { dialect: tracecatDialect, outline: TRACECAT_OUTLINE, vocabulary: tracecatVocabulary },
  { dialect: keylessDialect, outline: KEYLESS_OUTLINE, vocabulary: keylessVocabulary },
];

const TESTS: FileKind = { outline: TEST_FILE_OUTLINE, vocabulary: testVocabulary };

/** A file that has only been begun may still become either dialect. `text` is that less the cursor's word. */
export function kindsOf(document: YamlDocument, text: string): readonly FileKind[] {
  if (isTestFileName(document.source.path)) return [TESTS];
  const claimant = WORKFLOWS.find(({ dialect }) => dialect.claims(document, true));
  return claimant ? [claimant] : kindsByKeys(text);
}

/** The dialects that know every top-level key of a text, which need not parse. */
export function kindsByKeys(text: string): FileKind[] {
  const keys = Array.from(text.matchAll(/^\uFEFF?([\w-]+):/gm), ([, key = ""]) => key);
  // As in a CI file.
  const listsSteps = /^steps:.*\s+- /m.test(text);
  return listsSteps ? [] : WORKFLOWS.filter(({ outline }) => keys.every((key) => knows(outline, key)));
}

function knows(outline: Outline | undefined, key: string): boolean {
  if (outline?.kind === "either") return outline.cases.some((each) => knows(each.outline, key));
  return outline?.kind === "map" && Object.hasOwn(outline.shape.keys, key);
}
