-- Measures the figures of docs/basic-results.md that are not from the study.
-- Usage: lua5.4 scripts/figures.lua TRAIN.npz TEST.npz [TEST_PICTURES]
local dtt = require "dttplus"

local train, test, pictures = dtt.load(arg[1]), dtt.load(arg[2]), arg[3]

---@param kernel_of fun(side: integer): table
---@param copies integer
---@param index string
---@return table model
local function control(kernel_of, copies, index)
  local entries = {}
  for i, side in ipairs { 8, 16, 32 } do
    local transform, list = dtt.transform { row = kernel_of(side), column = kernel_of(side) }, {}
    for copy = 1, copies do list[copy] = transform end
    entries[i] = { transforms = list }
  end
  return dtt.model(entries, { index = index })
end

---@param side integer
---@return table
local function dst7(side)
  return dtt.kernel("dst7", side)
end

---@param name string
---@param model table
local function measure(name, model)
  local result, cells = dtt.evaluate(test, model), { name }
  for _, size in ipairs(result.sizes) do
    local figures, cost = result[size], model:cost()[size]
    cells[#cells + 1] = ("%+.2f [%+.2f, %+.2f], %g multiplies, %d bits"):format(figures.bd_rate,
      figures.interval[1], figures.interval[2], cost.multiplies.median, cost.bits)
  end
  print(table.concat(cells, " | "))
  io.flush()
end

for _, candidates in ipairs { 1, 16, 4 } do
  measure("Search, " .. candidates, dtt.train(train, { candidates = candidates }))
end
measure("Search, 16, not tuned", dtt.train(train, { candidates = 16, rounds = 0 }))
for _, name in ipairs { "best", "compact", "paper" } do measure(name, dtt.pretrained(name)) end
for _, candidates in ipairs { 1, 4, 16 } do
  measure("Sep-KLT, " .. candidates, dtt.train(train, { method = "klt", candidates = candidates }))
end
local paper = dtt.train(train, { method = "rdot" })
measure("DTT+", paper)
measure("INT-DTT+", paper:integer())
measure("Weight 0.5",
  control(function(side) return dtt.graph { size = side, alpha = 0.5 } end, 1, "unary"))
measure("DST-7 again, unary", control(dst7, 1, "unary"))
measure("DST-7 again, tree", control(dst7, 1, "tree"))
measure("DST-7 16 times, tree", control(dst7, 16, "tree"))

if not pictures then return end
for _, name in ipairs { "best", "compact", "paper" } do
  print(name, dtt.compare(pictures, dtt.pretrained(name)))
end
print("DTT+", dtt.compare(pictures, paper))
print("INT-DTT+", dtt.compare(pictures, paper:integer()))
print("Sep-KLT", dtt.compare(pictures, dtt.train(train, { method = "klt" })))
