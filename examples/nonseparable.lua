-- Tries a non-separable transform of your own on planar blocks of 8x8: a matrix, then rotations.
--   lua5.4 nonseparable.lua [TRAIN TEST]
local dtt = require "dttplus"

if not arg[2] then print("No pictures were given, so this uses synthetic ones.") end
local train = dtt.extract(arg[1] or dtt.scene { width = 384, height = 256 }, { sizes = 8 })
local test = dtt.extract(arg[2] or dtt.scene { width = 384, height = 256, seed = 2 }, { sizes = 8 })
-- Or any orthonormal rows: dtt.transform { base = dtt.mts(8)[1], matrix = rows }
local own = dtt.klt(train:blocks { mode = 0 }, { separable = false, inputs = 16 })
for _, transform in ipairs { own, own:integer { form = "lifting", layers = 5 } } do
  local model = dtt.model { { modes = 0, transforms = transform } }
  print(transform)
  print(("BD-rate of planar: %+.2f %%"):format(dtt.evaluate(test, model)["8x8"].modes[0].bd_rate))
end
