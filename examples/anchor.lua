-- Measures VVC's own transforms, and then two models in their place, against DCT-2 alone.
-- The anchor is coded once. After a kill, run it again: it goes on from the folder "cache".
--   lua5.4 anchor.lua [PICTURES]
local dtt = require "dttplus"

if not arg[1] then print("No pictures were given, so this uses a generated one.") end
local pictures = arg[1] or dtt.scene { width = 48, height = 48 }

local dct2 = { mts = false, lfnst = false }
print(dtt.compare(pictures, false, { preset = "fast", anchor = { tools = dct2 }, cache = "cache" }))
for _, name in ipairs { "compact", "best" } do
  local options = { preset = "fast", tools = dct2, cache = "cache" }
  print(dtt.compare(pictures, dtt.pretrained(name), options))
end
