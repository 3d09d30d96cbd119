-- From pictures to a table of BD-rates: the paper's recipe beside the search.
-- Usage: lua5.4 demo.lua [TRAIN TEST]      each a folder, a file or a pattern
local dtt = require "dttplus"

local SIZES = { "8x8", "16x16", "32x32" }
local started = os.time()

-- Small test sets draw the same warning for each model, so each kind is shown once, at the end.
local warnings = {}
dtt.configure { warnings = function(message)
  local kind = message:gsub("%d+", "")
  if not warnings[kind] then warnings[kind], warnings[#warnings + 1] = true, message end
end }

---@param first_seed integer
---@return table[] pictures
local function scenes(first_seed)
  local pictures = {}
  for i = 1, 4 do pictures[i] = dtt.scene { width = 512, height = 384, seed = first_seed + i } end
  return pictures
end

if not arg[2] then print("No pictures were given, so this runs on generated scenes.") end
local train = dtt.extract(arg[2] and arg[1] or scenes(0), { samples = 2000 })
local test = dtt.extract(arg[2] or scenes(100), { samples = 1000 })
print(("Training %s\n\nTest %s\n"):format(train, test))

-- The control adds a transform that VVC has already, so all that it shows is the index's cost.
local again = {}
for i, size in ipairs(SIZES) do again[i] = { transforms = dtt.mts(size)[2] } end
local paper = dtt.train(train, { method = "rdot" })
local search = { samples = 300, kernels = 16, rounds = 9 }

---@param candidates integer
---@return table model
local function searched(candidates)
  search.candidates = candidates
  return dtt.train(train, search)
end

local rows = {
  { "Control: DST-7 again", dtt.model(again) },
  { "Paper: sep-KLT", dtt.train(train, { method = "klt" }) },
  { "Paper: DTT+", paper },
  { "Paper: INT-DTT+, 6 clusters", paper:cluster(6, { set = train }):integer() },
  { "Search: 1 candidate", searched(1) },
  { "Search: 16 candidates", searched(16) },
}

local lines = { ("%-28s%21s%21s%21s%12s"):format("", SIZES[1], SIZES[2], SIZES[3], "memory") }
for _, row in ipairs(rows) do
  local result, line, bits = dtt.evaluate(test, row[2]), ("%-28s"):format(row[1]), 0
  for _, size in ipairs(SIZES) do
    local figures, cost = result[size] or {}, row[2]:cost()[size]
    local gain = figures.bd_rate and ("%+.2f"):format(figures.bd_rate) or "-"
    local interval = figures.interval and (" [%+.1f, %+.1f]"):format(table.unpack(figures.interval))
    line, bits = line .. ("%21s"):format(gain .. (interval or "")), bits + (cost and cost.bits or 0)
  end
  lines[#lines + 1] = line .. ("%10d B"):format((bits + 7) // 8)
end

print("BD-rate in % against VVC's five transforms [95 % interval]; below zero is a saving.")
print("It is the mean over modes on the test blocks, from streams with every bit counted.\n")
print(table.concat(lines, "\n"))
local settings = dtt.configure()
print(("\n%d s on %d threads, with SIMD level %s"):format(os.time() - started, settings.threads,
  settings.simd))
for _, message in ipairs(warnings) do print("Warning: " .. message) end
