import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const WORKFLOW = `workflow "W" {\r
    vars { folder "." }\r
    notify "😀 {{foldr}}"\r
}\r
`;

/** Waits for the fault, takes its fix, and then follows the mended name to its definition. */
const SESSION = `
local function waitFor(condition) assert(vim.wait(50000, condition, 20), "timed out") end
local function faults() return vim.diagnostic.get(0) end
vim.cmd("edit w.kdl")
waitFor(function() return #faults() == 1 end)
local fault = faults()[1]
vim.api.nvim_win_set_cursor(0, { fault.lnum + 1, fault.col })
vim.ui.select = function(items, _, choose) choose(items[1]) end
vim.lsp.buf.code_action()
waitFor(function() return #faults() == 0 end)
vim.lsp.buf.definition()
waitFor(function() return vim.fn.line(".") == 2 end)
io.stdout:write(fault.code, " ", vim.fn.expand("<cword>"))
vim.cmd("wq")
`;

test.skipIf(!hasRig({ nvim: "neovim" }))("the manual's set-up works in Neovim", async () => {
  const [, setUp = ""] = /```lua\n([^`]*)```/.exec(fs.readFileSync(path.join(ROOT, "docs/editors.md"), "utf8")) ?? [];
  const sandbox = new Sandbox({ "init.lua": setUp, "session.lua": SESSION, "w.kdl": WORKFLOW });
  const args = ["--headless", "-u", "init.lua", "-c", "luafile session.lua", "-c", "cquit"];
  expect(await sandbox.start("nvim", args).ended).toMatchObject({ status: 0, stdout: "unknown-variable folder" });
  expect(sandbox.read("w.kdl")).toBe(WORKFLOW.replace("foldr", "folder"));
});
