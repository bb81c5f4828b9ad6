export type Severity = "error" | "warning";

export interface CodeDefinition {
  readonly severity: Severity;
  /** Whether `--allow` and its comment can silence it. */
  readonly allowable: boolean;
  readonly summary: string;
}

export const error = (summary: string): CodeDefinition => ({ severity: "error", allowable: false, summary });

/** An error in a file that its original tool would still accept. */
export const allowableError = (summary: string): CodeDefinition => ({ severity: "error", allowable: true, summary });

export const warning = (summary: string): CodeDefinition => ({ severity: "warning", allowable: true, summary });
