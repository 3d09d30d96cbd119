-- Learns transforms for inter residuals on the first half of a clip, and tests them on the second.
--   lua5.4 inter.lua [CLIP.y4m [FOLDER]]    Frames of one clip are alike: also test on other clips.
local dtt = require "dttplus"

local clip, folder = arg[1] or dofile((arg[0]:gsub("[^/]*$", "support/clip.lua", 1))), arg[2] or "."
local last, later = math.min(dtt.picture(clip).frames, 16), {}
for frame = (last + 1) // 2 + 1, last do later[#later + 1] = frame end
assert(last >= 3, "the clip needs three frames or more")
local train = dtt.extract(clip, { prediction = "inter", sizes = "16x8", frames = (last + 1) // 2 })
local test = dtt.extract(clip, { prediction = "inter", sizes = "16x8", frames = later })
local model = dtt.train(train, { method = "rdot", candidates = 2 }):integer { form = "lifting" }
print(("%s\n%s\n%s"):format(train, model, dtt.evaluate(test, model)))
model:save(folder .. "/inter.json")
model:export(folder .. "/inter.h", { prefix = "inter" })
