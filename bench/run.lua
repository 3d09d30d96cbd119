-- Usage: lua bench/run.lua results.csv
-- Times the library against its peers. DTTPLUS_RESIDUALS may name a set of 8-bit residuals.
local dtt = require "dttplus"
local kernel_rows = require "bench.kernel_rows"
local kernels = require "kernels"
local plain = require "dttplus.plain"
local rows = require "bench.rows"

local SIZES = { 8, 16, 32 }
local SHARED_RESIDUALS = "../shared/residuals/vvenc-train.npz"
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

---@return table set
---@return string origin
local function find_residuals()
  local shared <close> = io.open(SHARED_RESIDUALS)
  local path = os.getenv("DTTPLUS_RESIDUALS") or shared and SHARED_RESIDUALS
  if path then return dtt.residuals(path), path end
  local scene = dtt.scene { width = 1024, height = 1024 }
  return dtt.extract(scene, { sizes = SIZES }), "our encoder's, of a generated picture"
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
  local function in_form(form)
    local options = { form = form }
    return dtt.transform { row = fit.row:integer(options), column = fit.column:integer(options) }
  end
  return {
    blocks = blocks, learned = in_form("lifting"), sparse = in_form("sparse"),
    klt = dtt.klt(blocks),
  }
end

local set, origin = find_residuals()
print(("CPU: %s, at SIMD level %s\nResiduals: %s\n"):format(cpu_name(), kernels.best_simd, origin))
local list = kernel_rows(plain.map(SIZES, function(size) return subjects_of(set, size) end))
print(rows.show(list))
rows.save(list, arg[1])
