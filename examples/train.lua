-- The paper's recipe: learn a DTT+ for each mode, cluster the modes, make integer kernels, and
-- measure each step on other pictures. The model goes to FOLDER/model.json.
--   lua5.4 train.lua [TRAIN TEST [FOLDER]]
local dtt = require "dttplus"

local train_pictures, test_pictures, folder = arg[1], arg[2], arg[3] or "."
if not train_pictures then
  print("No pictures were given, so this uses generated ones. Their gains say little.")
  train_pictures = dtt.scene { width = 256, height = 192, seed = 1 }
  test_pictures = dtt.scene { width = 192, height = 128, seed = 2 }
end
assert(test_pictures, "usage: train.lua [TRAIN TEST [FOLDER]]")

local train = dtt.extract(train_pictures, { sizes = { 8, 16 } })
local test = dtt.extract(test_pictures, { sizes = { 8, 16 } })

-- Without `method`, training searches among integer kernels, which gains more and takes longer.
local learned = dtt.train(train, { method = "rdot" })
local clustered = learned:cluster(6, { set = train })
local integer = clustered:integer { form = "lifting" }

for _, step in ipairs {
  { "A DTT+ for each mode", learned }, { "Six clusters", clustered }, { "In integers", integer },
} do
  print(("\n%s: %s"):format(table.unpack(step)))
  print(dtt.evaluate(test, step[2]))
end

integer:save(folder .. "/model.json")
print(("\nSaved %s/model.json"):format(folder))
