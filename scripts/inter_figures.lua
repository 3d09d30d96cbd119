-- Measures the inter figures of docs/basic-results.md: it learns from each clip, and tests on the
-- other.
-- Usage: lua5.4 scripts/inter_figures.lua CLIP CLIP
local dtt = require "dttplus"

local SIDES = { 8, 16, 32 }

---@param kernels_of fun(side: integer): table, table the row's and the column's
---@return table model with one candidate for all motion
local function shared(kernels_of)
  local entries = {}
  for i, side in ipairs(SIDES) do
    local row, column = kernels_of(side)
    entries[i] =
      { modes = { 100, 101, 102 }, transforms = dtt.transform { row = row, column = column } }
  end
  return dtt.model(entries)
end

---@param train table
---@return { [1]: string, [2]: table }[] models with their names
local function models_of(train)
  local plus = dtt.train(train, { method = "rdot" })
  ---@param kernel_of fun(side: integer): table
  ---@return table
  local function control(kernel_of)
    return shared(function(side) return kernel_of(side), kernel_of(side) end)
  end
  return {
    { "DTT+", plus },
    { "DTT+ as rotations", plus:integer { form = "lifting" } },
    { "INT-DTT+", plus:integer() },
    { "Sep-KLT", dtt.train(train, { method = "klt" }) },
    { "Every weight of a path", shared(function(side)
      local fit = dtt.fit(train:blocks { size = side }, { graph = "path" })
      return fit.row, fit.column
    end) },
    { "Control: weight 0.5",
      control(function(side) return dtt.graph { size = side, alpha = 0.5 } end) },
    { "Control: DST-7 a second time", control(function(side) return dtt.kernel("dst7", side) end) },
  }
end

local sets = {}
for i = 1, 2 do
  sets[i] = dtt.extract(arg[i], { prediction = "inter", preset = "fast", sizes = SIDES })
  print(sets[i])
end
for i, test in ipairs(sets) do
  print("Tested on " .. arg[i])
  for _, entry in ipairs(models_of(sets[3 - i])) do
    local result, cells = dtt.evaluate(test, entry[2]), {}
    for s, size in ipairs(result.sizes) do
      cells[s] = ("%+.2f"):format(result[size].pooled_bd_rate)
    end
    print(("| %s | %s |"):format(entry[1], table.concat(cells, " / ")))
  end
end
