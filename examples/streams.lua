-- Learns from another encoder's intra streams, and measures on those of other pictures.
--   lua5.4 streams.lua [TRAIN 'train/*.266' TEST 'test/*.266']
local dtt = require "dttplus"

if not arg[1] then print("No streams were given, so this encodes generated pictures.") end
local function extract(first)
  local source = arg[first] or dtt.scene { width = 128, height = 96, seed = first }
  local streams = arg[first + 1] or dtt.encode(source, { preset = "fast" })
  return dtt.extract(source, { streams = streams, sizes = { 4, "8x4", "4x8", 8 } })
end
assert(#arg == 0 or #arg == 4, "usage: streams.lua [TRAIN 'train/*.266' TEST 'test/*.266']")

local train, test = extract(1), extract(3)
print(train)
print(dtt.evaluate(test, dtt.train(train, { candidates = 4, rounds = 3 })))
