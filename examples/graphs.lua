-- Learns every weight of a path, and sets its cheap integer kernel beside that of DTT+.
--   lua5.4 graphs.lua [TRAIN TEST]
local dtt = require "dttplus"

if not arg[2] then print("No pictures were given, so this uses synthetic ones.") end
local train = dtt.extract(arg[1] or dtt.scene { width = 256, height = 192 }, { sizes = 8 })
local test = dtt.extract(arg[2] or dtt.scene { width = 256, height = 192, seed = 2 }, { sizes = 8 })
for _, graph in ipairs { "dtt+", "path" } do
  local fit = dtt.fit(train:blocks(), { graph = graph })
  -- Or your own: dtt.graph { edges = {...}, loops = {...} }, or dtt.graph { laplacian = rows }
  local transform = dtt.transform { row = fit.row, column = fit.column }
  local model = dtt.model({ { transforms = transform } }):integer { form = "lifting" }
  print(("%s\nBD-rate: %+.2f %%"):format(fit, dtt.evaluate(test, model)["8x8"].bd_rate))
  dtt.plot({ fit.row, fit.column }, graph .. ".svg")
end
