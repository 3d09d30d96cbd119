-- Shows what an encoder chose for a stream's first picture: as a table, a plot and for YUView.
--   lua5.4 inspect.lua [STREAM.266 [MODEL.json]]
local dtt = require "dttplus"

if not arg[1] then print("No stream was given, so this encodes a generated picture.") end
local model = arg[2] and dtt.load(arg[2]) or dtt.pretrained("vvc-compact")
local stream = arg[1] and assert(io.open(arg[1], "rb")):read("a")
  or dtt.encode(dtt.scene { width = 96, height = 64 }, { preset = "fast", model = model })

local inspection = dtt.inspect(stream, { model = model })
print(inspection)
dtt.plot(inspection, "blocks.svg")
inspection:save("blocks.csv")
inspection:save("blocks.vtmbmsstats")
