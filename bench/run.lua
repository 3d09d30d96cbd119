-- Usage: lua bench/run.lua results.csv [kernels] [encoder] [presets] [decoder] [workflows]
-- Times the library against its peers: see docs/speed.md.
local dtt = require "dttplus"
local decoder_rows = require "bench.decoder_rows"
local encoder_rows = require "bench.encoder_rows"
local glob = require "dttplus.base.glob"
local kernel_rows = require "bench.kernel_rows"
local kernels = require "kernels"
local plain = require "dttplus.base.plain"
local preset_rows = require "bench.preset_rows"
local rows = require "bench.rows"
local workflow_rows = require "bench.workflow_rows"

local SIZES = { 8, 16, 32 }
local SHARED = os.getenv("DTTPLUS_SHARED") or "../shared"
local PICTURES = 8
local SAMPLES = 1 << 18 -- of each size

---@return string
local function cpu_name()
  local file <close> = io.open("/proc/cpuinfo")
  local about = file and file:read("a") or ""
  local name, family, model = about:match("model name%s*: ([^\n]+)"),
    about:match("cpu family%s*: (%d+)"), about:match("model%s*: (%d+)")
  if not (name and family and model) then return "unknown" end
  return ("%s (family %s, model %s)"):format(name, family, model)
end

---@class bench.Data
---@field origin string
---@field pictures table[]
---@field colour_pictures table[] the same, with any chroma
---@field train table
---@field test table

---@return bench.Data
local function find_data()
  local shared <close> = io.open(SHARED .. "/residuals/vvenc-train.npz")
  local data = { pictures = {}, colour_pictures = {} }
  for i = 1, PICTURES do
    local path = ("%s/images/train/kodak%02d.png"):format(SHARED, 3 * i)
    data.pictures[i] = shared and dtt.picture(path)
      or dtt.scene { width = 768, height = 512, seed = i }
    data.colour_pictures[i] = shared and dtt.picture(path, { colour = true }) or data.pictures[i]
  end
  data.origin = shared and "the pictures and VVenC's residuals in " .. SHARED
    or "generated pictures, and our encoder's residuals of them"
  data.train = shared and dtt.load(SHARED .. "/residuals/vvenc-train.npz")
    or dtt.extract(table.move(data.pictures, 3, PICTURES, 1, {}))
  data.test = shared and dtt.load(SHARED .. "/residuals/vvenc-test.npz")
    or dtt.extract { data.pictures[1], data.pictures[2] }
  return data
end

---@param fallback table[]
---@return table[] pictures the colour test set
local function test_pictures(fallback)
  local pictures = {}
  for i, path in ipairs(glob(SHARED .. "/images/test-colour/*.y4m")) do
    pictures[i] = dtt.picture(path, { colour = true })
  end
  return pictures[1] and pictures or fallback
end

---@param size integer
---@return table transform the default model's median by multiplies, over all modes
local function median_transform(size)
  local ranked = {}
  for mode = 0, 66 do
    for _, each in ipairs(dtt.pretrained():transforms(size, mode)) do
      local multiplies = each.row:cost().multiplies + each.column:cost().multiplies
      ranked[#ranked + 1] = { transform = each, rank = multiplies << 16 | #ranked }
    end
  end
  table.sort(ranked, function(a, b) return a.rank < b.rank end)
  return ranked[#ranked // 2 + 1].transform
end

---Blocks at even steps through all modes.
---@param set table
---@param size integer
---@return table blocks
local function sample_blocks(set, size)
  local all, indices = set:blocks { size = size }, {}
  local count = SAMPLES // (size * size)
  for i = 1, count do indices[i] = 1 + (i - 1) * #all // count end
  return all:select(indices)
end

---@param set table
---@param size integer
---@return bench.Subjects
local function subjects_of(set, size)
  local blocks = sample_blocks(set, size)
  local fit = dtt.fit(blocks, { nodes = "first" })
  return {
    blocks = blocks, learned = median_transform(size), klt = dtt.klt(blocks),
    sparse = dtt.transform { row = fit.row:integer(), column = fit.column:integer() },
  }
end

-- Small samples and VVenC's streams, which have no picture hash, would only draw warnings.
dtt.configure { warnings = false, progress = false }
local data, list = find_data(), {}
local PARTS = {
  kernels = function()
    return kernel_rows(plain.map(SIZES, function(size) return subjects_of(data.train, size) end))
  end,
  encoder = function() return encoder_rows(data.pictures) end,
  presets = function()
    return preset_rows(test_pictures(data.colour_pictures), arg[1]:gsub("%.csv$", "") .. ".svg")
  end,
  decoder = function() return decoder_rows(data.colour_pictures) end,
  workflows = function() return workflow_rows(data) end,
}

print(("CPU: %s, at SIMD level %s\nData: %s\n"):format(cpu_name(), kernels.best_simd, data.origin))
local asked = arg[2] and { table.unpack(arg, 2) }
  or { "kernels", "encoder", "presets", "decoder", "workflows" }
for _, name in ipairs(asked) do
  local run = PARTS[name] or error("the parts are kernels, encoder, presets, decoder and workflows")
  local part = run()
  if part[1] then print(rows.show(part) .. "\n") end
  table.move(part, 1, #part, #list + 1, list)
end
rows.save(list, arg[1])
