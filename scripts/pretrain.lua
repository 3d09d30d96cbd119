-- Makes the pretrained models. docs/models.md names the pictures of the released ones.
-- Usage: lua5.4 scripts/pretrain.lua PICTURES FOLDER [NAME ...]
-- If DTTPLUS_STEPS names a folder, the long steps keep their results there for a second run.
-- A released file never changes, so new models need new permanent names.
local dtt = require "dttplus"
local sources = require "dttplus.picture.sources"

local pictures, folder = arg[1], arg[2]
assert(folder, "usage: pretrain.lua PICTURES FOLDER [NAME ...]")
local steps, done = os.getenv("DTTPLUS_STEPS"), {}

---@generic T
---@param file string
---@param make fun(): T
---@return T
local function step(file, make)
  if not done[file] then
    local path = steps and steps .. "/" .. file
    local found <close> = path and io.open(path)
    done[file] = found and dtt.load(path) or make()
    if path and not found then done[file]:save(path) end
  end
  return done[file]
end

---@return table set
local function basic_set()
  return step("basic.npz", function()
    return dtt.extract(pictures, { sizes = { 4, 8, 16, 32 }, samples = 2000 })
  end)
end

---@param path string of a picture of 8 bits
---@param across boolean
---@param down boolean
---@return table picture its luma, mirrored
local function mirrored(path, across, down)
  local picture = dtt.picture(path)
  assert(picture.depth == 8, path .. " has more than 8 bits")
  local width, height, samples, rows = picture.width, picture.height, picture:samples(), {}
  for y = 1, height do
    local row = samples:sub((y - 1) * width + 1, y * width)
    rows[down and height + 1 - y or y] = across and row:reverse() or row
  end
  local copy = os.tmpname()
  local file = assert(io.open(copy, "wb"))
  assert(file:write(("P5 %d %d 255\n"):format(width, height), table.concat(rows)) and file:close())
  picture = dtt.picture(copy)
  os.remove(copy)
  return picture
end

---Candidates never meet ISP, and the loop filters come after every choice.
---@param paths string|table[]
---@param qp integer
---@param model? table
---@return table set
local function extract_full(paths, qp, model)
  return dtt.extract(paths, { preset = "medium", qps = { qp }, model = model, samples = 100000,
    tools = { isp = false, deblocking = false, sao = false, alf = false, cc_alf = false } })
end

---One set from VVC alone trains a rough model. With it the encoder makes three more, of blocks that
---suit learned transforms. Mirrored pictures give other blocks, since prediction has a direction.
---@return table[] sets
---@return table rough
local function full_sets()
  local sets = { step("full.npz", function() return extract_full(pictures, 27) end) }
  local rough = step("rough.json", function()
    return dtt.train(sets[1], { candidates = 24, replaces = true, rounds = 12 })
  end)
  for i, qp in ipairs { 23, 28, 34 } do
    sets[i + 1] = step(("full-%d.npz"):format(qp), function()
      local list = {}
      for k, source in ipairs(sources.list({ pictures }, { every = 1 })) do
        list[k] = mirrored(source.path, i ~= 2, i ~= 1)
      end
      return extract_full(list, qp, rough)
    end)
  end
  return sets, rough
end

local recipes = {}

---@return table model
recipes["vvc-1"] = function()
  local sets, rough = full_sets()
  return dtt.train(sets, { start = rough, rounds = 60 })
end

---@return table model
recipes["vvc-compact-1"] = function()
  return dtt.train((full_sets()),
    { candidates = 16, replaces = true, memory = 64, multiplies_per_sample = 8, rounds = 40 })
end

---@return table model
recipes["best-1"] = function()
  return dtt.train(basic_set(), { candidates = 16 })
end

-- At 4x4, the table of modes alone would take most of the memory of two sep-KLTs.
---@return table model
recipes["compact-1"] = function()
  local options = { sizes = { 8, 16, 32 }, candidates = 8, kernels = 12, samples = 1000 }
  return dtt.train(basic_set(), options):cluster(6, { set = basic_set() })
end

-- The paper finds the self-loop at the first node, and its sparse form suits no other.
---@return table model
recipes["paper-1"] = function()
  local options = { sizes = { 8, 16, 32 }, method = "rdot", nodes = "first" }
  return dtt.train(basic_set(), options):cluster(6, { set = basic_set() }):integer()
end

local names = arg[3] and { table.unpack(arg, 3) } or { "paper-1", "compact-1", "best-1" }
for _, name in ipairs(names) do
  local model = assert(recipes[name], "there is no recipe for " .. name)()
  model:save(("%s/%s.json"):format(folder, name))
  print(("%s, with fingerprint %s: %s\n"):format(name, model.fingerprint, model))
end
