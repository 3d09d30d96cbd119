-- Makes the pretrained models.
-- Usage: lua5.4 scripts/pretrain.lua PICTURES FOLDER [NAME ...]
-- The released ones are from the 24 Kodak pictures and 15 of CLIC 2025's test set: see
-- docs/training.md. A released file never changes, so new models need new permanent names.
local dtt = require "dttplus"

local pictures, folder = arg[1], arg[2]
assert(folder, "usage: pretrain.lua PICTURES FOLDER [NAME ...]")
local set = dtt.extract(pictures, { sizes = { 4, 8, 16, 32 }, samples = 2000 })

local recipes = {}

---@return table model
recipes["best-1"] = function()
  return dtt.train(set, { candidates = 16 })
end

-- At 4x4, the table of modes alone would take most of the memory of two sep-KLTs.
---@return table model
recipes["compact-1"] = function()
  local options = { sizes = { 8, 16, 32 }, candidates = 8, kernels = 12, samples = 1000 }
  return dtt.train(set, options):cluster(6, { set = set })
end

-- The paper finds the self-loop at the first node, and its sparse form suits no other.
---@return table model
recipes["paper-1"] = function()
  local options = { sizes = { 8, 16, 32 }, method = "rdot", nodes = "first" }
  return dtt.train(set, options):cluster(6, { set = set }):integer()
end

local names = arg[3] and { table.unpack(arg, 3) } or { "paper-1", "compact-1", "best-1" }
for _, name in ipairs(names) do
  local model = assert(recipes[name], "there is no recipe for " .. name)()
  model:save(("%s/%s.json"):format(folder, name))
  print(("%s, with fingerprint %s: %s\n"):format(name, model.fingerprint, model))
end
