import { QUEUED } from "../store.ts";
import { FORMAT, KEYS } from "./format.ts";

const RECEIPT_LIFETIME = 7 * 86_400_000;

const PRELUDE = `
local call = redis.call
local K = { ${Object.entries(KEYS).map(([name, key]) => `${name} = "${key}"`)} }
local clock = call("TIME")
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
`;

/** What `commit` answers in place of verdicts when it needs the texts of a bundle after all. */
export const BUNDLE_MISSING = "bundle missing";

/**
 * Makes a group of commits, and answers with a 1 or a 0 for each. A group whose number has been seen is not made again,
 * but answered as it was. `commits.ts` writes the arguments.
 */
const commit = `${PRELUDE}
local at = 0
local function take()
  at = at + 1
  return ARGV[at]
end
local function takeList(takeItem)
  local items = {}
  for index = 1, tonumber(take()) do items[index] = takeItem() end
  return items
end
local function takeWords() return takeList(take) end

local owner, lease, number = take(), take(), take()
local format = call("GET", K.format)
if format and format ~= "${FORMAT}" then return redis.error_reply("FORMAT " .. format) end
local receipt = call("HMGET", K.receipt .. owner, "number", "verdicts")
if receipt[1] and tonumber(receipt[1]) >= tonumber(number) then return receipt[2] end

local bundles = {}
for _, key in ipairs(takeWords()) do
  bundles[key] = takeWords()
  if #bundles[key] == 0 and call("EXISTS", K.bundle .. key) == 0 then return "${BUNDLE_MISSING}" end
end

local function setState(id, status, runOwner, endedAt, outcome)
  call("HSET", K.run .. id, "status", status, "owner", runOwner, "endedAt", endedAt, "outcome", outcome)
  call("ZADD", K.byStatus .. status, 0, id)
  if endedAt == "" then return call("ZREM", K.ended, id) end
  call("ZADD", K.ended, endedAt, id)
  redis.pcall("PUBLISH", K.ended, id)
end

local holds, apply = {}, {}
function holds.absent(name) return call("EXISTS", K.record .. name) == 0 end
function holds.expect(name, value) return call("GET", K.record .. name) == value end
function holds.addRun(id) return call("EXISTS", K.run .. id) == 0 end
function holds.expectRun(id, status, runOwner)
  local run = call("HMGET", K.run .. id, "status", "owner")
  return run[1] == status and run[2] == runOwner
end

function apply.put(name, value, lifetime)
  call("SET", K.record .. name, value)
  call("ZADD", K.records, 0, name)
  if lifetime == "" then return call("ZREM", K.expiries, name) end
  call("PEXPIRE", K.record .. name, lifetime)
  call("ZADD", K.expiries, now + lifetime, name)
end
function apply.delete(name)
  call("DEL", K.record .. name)
  call("ZREM", K.records, name)
  call("ZREM", K.expiries, name)
end
function apply.addRun(id, workflow, parent, origin, startedAt, input, bundle, status, runOwner, endedAt, outcome)
  if call("HINCRBY", K.bundleUses, bundle, 1) == 1 then
    local fields = bundles[bundle]
    for index = 1, #fields, 2 do call("HSET", K.bundle .. bundle, fields[index], fields[index + 1]) end
  end
  call("HSET", K.run .. id, "workflow", workflow, "parent", parent, "origin", origin, "startedAt", startedAt,
    "input", input, "bundle", bundle)
  call("ZADD", K.runs, 0, id)
  call("ZADD", K.byWorkflow .. workflow, 0, id)
  if parent ~= "" then call("ZADD", K.byParent .. parent, 0, id) end
  if runOwner == "${QUEUED}" then call("ZADD", K.outbox, now, id) end
  setState(id, status, runOwner, endedAt, outcome)
end
function apply.updateRun(id, ...)
  local before = call("HGET", K.run .. id, "status")
  if not before then return end
  call("ZREM", K.byStatus .. before, id)
  setState(id, ...)
end
function apply.append(id, text) call("RPUSH", K.journal .. id, text) end

local function make(changes)
  for _, change in ipairs(changes) do
    if holds[change[1]] and not holds[change[1]](unpack(change, 2)) then return 0 end
  end
  for _, change in ipairs(changes) do
    if apply[change[1]] then apply[change[1]](unpack(change, 2)) end
  end
  return 1
end

-- A full Redis refuses a script's first write or none, so a group is never half made.
call("SET", K.owner .. owner, "", "PX", lease)
if not format then call("SET", K.format, ${FORMAT}) end
local verdicts = table.concat(takeList(function() return make(takeList(takeWords)) end))
call("HSET", K.receipt .. owner, "number", number, "verdicts", verdicts, "lease", lease)
call("PEXPIRE", K.receipt .. owner, ${RECEIPT_LIFETIME})
return verdicts
`;

/** Gives the name and value of each record whose name has a prefix. No byte of UTF-8 is as great as 255. */
const listRecords = `${PRELUDE}
local found = {}
for _, name in ipairs(call("ZRANGEBYLEX", K.records, "[" .. ARGV[1], "(" .. ARGV[1] .. "\\255")) do
  local value = call("GET", K.record .. name)
  if value then found[#found + 1] = { name, value } end
end
return found
`;

/** Looks at some of the runs that ended before a time, past those already kept. Gives how many it removed and kept. */
const removeRuns = `${PRELUDE}
local removed, kept = 0, 0
for _, id in ipairs(call("ZRANGEBYSCORE", K.ended, "-inf", "(" .. ARGV[1], "LIMIT", ARGV[2], ARGV[3])) do
  local workflow, parent, status, bundle = unpack(call("HMGET", K.run .. id, "workflow", "parent", "status", "bundle"))
  if parent and call("HGET", K.run .. parent, "status") == "running" then
    kept = kept + 1
  else
    removed = removed + 1
    call("DEL", K.run .. id, K.journal .. id)
    call("ZREM", K.ended, id)
    call("ZREM", K.runs, id)
    if workflow then
      call("ZREM", K.byWorkflow .. workflow, id)
      call("ZREM", K.byParent .. parent, id)
      call("ZREM", K.byStatus .. status, id)
      if call("HINCRBY", K.bundleUses, bundle, -1) == 0 then
        call("HDEL", K.bundleUses, bundle)
        call("DEL", K.bundle .. bundle)
      end
    end
  end
end
return { removed, kept }
`;

/** Redis removes an expired record by itself. This takes some of them out of the index, and gives their number. */
const forgetExpired = `${PRELUDE}
local names = call("ZRANGEBYSCORE", K.expiries, "-inf", "(" .. now, "LIMIT", 0, ARGV[1])
for _, name in ipairs(names) do
  call("ZREM", K.records, name)
  call("ZREM", K.expiries, name)
end
return #names
`;

/** Gives some of the runs that have been in the outbox for longer than a time. */
const overdue = `${PRELUDE}
return call("ZRANGEBYSCORE", K.outbox, "-inf", now - ARGV[1], "LIMIT", 0, ARGV[2])
`;

export const SCRIPTS = { commit, listRecords, removeRuns, forgetExpired, overdue };

export interface ScriptAnswers extends Record<keyof typeof SCRIPTS, unknown> {
  commit: string;
  listRecords: [name: string, value: string][];
  removeRuns: [removed: number, kept: number];
  forgetExpired: number;
  overdue: string[];
}
