-- Learns from another codec's residuals. A dump is a .npz, a .npy, or text with a block a line.
-- The model goes to FOLDER/model.json.
--   lua5.4 import.lua [TRAIN_DUMP TEST_DUMP [SIZE [DEPTH [FOLDER]]]]
local dtt = require "dttplus"

local train_dump, test_dump, folder = arg[1], arg[2], arg[5] or "."
local options = { size = tonumber(arg[3]) or arg[3], depth = tonumber(arg[4]) or arg[4] }

---Writes what a few lines added to an encoder would: the mode, and then the block in row order.
---@param path string
---@param seed integer
---@return string path
local function write_dump(path, seed)
  local set = dtt.extract(dtt.scene { width = 192, height = 128, seed = seed }, { sizes = 8 })
  local file <close> = assert(io.open(path, "w"))
  assert(file:write("mode"))
  for sample = 0, 63 do assert(file:write(",r", sample)) end
  for mode = 0, 66 do
    for _, block in ipairs(set:blocks { mode = mode }) do
      assert(file:write("\n", mode))
      for _, row in ipairs(block) do assert(file:write(",", table.concat(row, ","))) end
    end
  end
  assert(file:write("\n"))
  return path
end

if not train_dump then
  print("No dumps were given, so this writes train.csv and test.csv from generated pictures.")
  train_dump, test_dump, options.size = write_dump("train.csv", 1), write_dump("test.csv", 2), 8
end
assert(test_dump, "usage: import.lua [TRAIN_DUMP TEST_DUMP [SIZE [DEPTH [FOLDER]]]]")

local train, test = dtt.residuals(train_dump, options), dtt.residuals(test_dump, options)
print(train)

-- Labels 0 to 66 are taken for VVC's intra modes. If yours mean something else, add borrow = false.
local model = dtt.train(train, { method = "rdot" }):integer { form = "lifting" }
print(model)
print(dtt.evaluate(test, model))

model:save(folder .. "/model.json")
print(("Saved %s/model.json"):format(folder))
