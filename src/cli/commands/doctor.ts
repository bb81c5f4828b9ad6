import { Command } from "commander";
import type { DesktopReport } from "../../host/desktop/examine.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { examples } from "../options.ts";
import { paletteFor } from "../print/palette.ts";
import { print } from "../streams.ts";

const NAMES = {
  x11: "X11",
  sway: "Sway",
  hyprland: "Hyprland",
  wayland: "Wayland, through wdotool",
  macos: "macOS",
  windows: "Windows",
} as const;

const COLOURS = { ok: "green", limited: "yellow", missing: "red" } as const;

export const doctorCommand = (): Command =>
  new Command("doctor")
    .description("name the desktop back end, what it cannot do, and what would mend that")
    .option("--json", "print one record")
    .addHelpText("after", examples("wflow doctor", "wflow doctor --json | jq .abilities.clipboard"))
    .action(doctor);

async function doctor({ json }: { readonly json?: boolean }): Promise<void> {
  const { examineDesktop } = await import("../../host/desktop/examine.ts");
  const report = await examineDesktop();
  print(json ? asJson(report) : asText(report));
}

function asJson({ backend, chosenBy, isUntried, findings }: DesktopReport): string {
  const record = { backend, chosen_by: chosenBy, untried: isUntried, abilities: findings };
  return JSON.stringify(record, (_, value: unknown) => value ?? null);
}

function asText({ backend, chosenBy, isUntried, findings }: DesktopReport): string {
  const palette = paletteFor("stdout");
  const lines = [
    `desktop: ${palette.bold(backend ? NAMES[backend] : "none")}${chosenBy ? `, as ${chosenBy} is set` : ""}`,
  ];
  if (isUntried) lines.push(palette.yellow("This back end is untried: it has only been run against fakes."));
  for (const [ability, { status, detail }] of Object.entries(findings))
    lines.push(`  ${ability.padEnd(12)}${palette[COLOURS[status]](status.padEnd(9))}${printableLine(detail)}`);
  const mends = new Set(Object.values(findings).flatMap(({ mend }) => mend ?? []));
  return [...lines, ...Array.from(mends, (mend) => `to mend: ${mend}`)].join("\n");
}
