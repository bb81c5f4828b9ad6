export const ABILITIES = ["keys", "text", "pointer", "windows", "chords", "hotstrings", "notify", "clipboard"] as const;

export interface Finding {
  readonly status: "ok" | "limited" | "missing";
  /** What does the job, or why nothing does. */
  readonly detail: string;
  readonly mend?: string | undefined;
}

export type Findings = Readonly<Record<(typeof ABILITIES)[number], Finding>>;

export const ok = (detail: string): Finding => ({ status: "ok", detail });
export const limited = (detail: string, mend?: string): Finding => ({ status: "limited", detail, mend });
export const missing = (detail: string, mend?: string): Finding => ({ status: "missing", detail, mend });
