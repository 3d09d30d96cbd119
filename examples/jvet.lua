-- Measures a model as JVET does: all intra, each eighth frame, with a folder as a class.
--   lua5.4 jvet.lua ["CLASSES/*/*.y4m" [MODEL.json]]
local dtt = require "dttplus"

if not arg[1] then print("No clips were given, so this uses generated pictures.") end
local clips = arg[1]
  or { dtt.scene { width = 48, height = 48 }, dtt.scene { width = 48, height = 48, seed = 2 } }
local model = arg[2] and dtt.load(arg[2]) or dtt.pretrained("vvc-compact")

local comparison = dtt.compare(clips, model, { preset = "fast", every = 8 })
print(comparison)
for _, path in ipairs { "results.tex", "results.csv", "results.html" } do comparison:save(path) end
