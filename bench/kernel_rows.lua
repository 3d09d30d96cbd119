-- The rows that time one 2-D transform against x265's DCT-2, or against our dense sep-KLT.
local class = require "dttplus.interface.class"
local dtt = require "dttplus"
local kernels = require "kernels"
local rows = require "bench.rows"
local transform = require "dttplus.transform"

local ROUNDS = 400

-- A row's name, our task, and the task of x265's that it is held against, if any.
local DCT2 = { { "dct2", "forward", "forward" } }
local LEARNED = {
  { "transition", "transition", "forward" },
  { "forward", "forward", "forward" },
  { "inverse", "inverse", "inverse" },
  { "versus-klt", "transition" },
}

---@class bench.Subjects
---@field blocks table 8-bit residuals of one square size
---@field learned table a transform
---@field sparse table a transform in the paper's form
---@field klt table a dense transform

---@class bench.Contender
---@field label? string
---@field times? number[]

---@param object table a transform
---@return userdata[]
local function handles(object)
  return transform.handles { (select(2, class.of(object))) }
end

---@param peers bench.Contender[]
---@return bench.Contender
local function fastest(peers)
  table.sort(peers, function(a, b)
    return rows.quantile(a.times, 0.5) < rows.quantile(b.times, 0.5)
  end)
  return peers[1]
end

---@param size integer
---@param task string
---@param wide boolean whether AVX-512 versions take part
---@param enter fun(contender: table): bench.Contender
---@return bench.Contender[]
local function enter_x265(size, task, wide, enter)
  local peers, dct2 = {}, handles(dtt.mts(size)[1])
  for _, version in ipairs(kernels.x265_versions()) do
    local allowed = wide or version.extension ~= "avx512"
    if allowed and version.size == size and version.task == task then
      peers[#peers + 1] =
        enter { task = task, kernels = dct2, x265 = version.name, label = "x265 " .. version.name }
    end
  end
  return peers
end

---@class bench.Variant
---@field suffix string of its rows' names
---@field simd string
---@field batched? boolean
---@field sparse? boolean
---@field narrow? boolean as on a CPU without AVX-512

---Runs one race, for all rows of one size and variant.
---@param subjects bench.Subjects
---@param variant bench.Variant
---@param list bench.Row[] gets the rows
local function race(subjects, variant, list)
  local size, contenders, heats = subjects.blocks.width, {}, {}
  ---@param contender table
  ---@return bench.Contender
  local function enter(contender)
    contenders[#contenders + 1] = contender
    return contender
  end
  ---@param task string
  ---@param object table a transform
  ---@return bench.Contender
  local function enter_ours(task, object)
    return enter {
      task = task, kernels = handles(object), simd = variant.simd,
      batched = variant.batched or false, label = "our sep-KLT",
    }
  end
  local peers = {
    forward = enter_x265(size, "forward", not variant.narrow, enter),
    inverse = enter_x265(size, "inverse", not variant.narrow, enter),
    klt = { enter_ours("forward", subjects.klt) },
  }
  ---@param kinds string[][]
  ---@param object table a transform
  local function plan(kinds, object)
    for _, kind in ipairs(kinds) do
      local against = peers[kind[3] or "klt"]
      if against[1] then heats[#heats + 1] = { kind[1], enter_ours(kind[2], object), against } end
    end
  end
  if not variant.sparse then plan(DCT2, dtt.mts(size)[1]) end
  plan(LEARNED, variant.sparse and subjects.sparse or subjects.learned)

  local _, blocks = class.of(subjects.blocks)
  for i, times in ipairs(kernels.race(blocks.handle, contenders, ROUNDS)) do
    contenders[i].times = times
  end
  for _, heat in ipairs(heats) do
    local peer = fastest(heat[3])
    list[#list + 1] = {
      name = heat[1] .. variant.suffix, size = size, unit = "ns",
      ours = heat[2].times, theirs = peer.times, peer = peer.label,
    }
  end
end

---@param subjects bench.Subjects[] one for each size
---@return bench.Row[]
return function(subjects)
  local best = kernels.best_simd
  local variants = {
    { suffix = "", simd = best },
    { suffix = "-batched", simd = best, batched = true },
    { suffix = "-sparse", simd = best, sparse = true },
    best == "avx512" and { suffix = "-avx2", simd = "avx2", narrow = true } or nil,
  }
  local list = {}
  for _, variant in ipairs(variants) do
    for _, of_size in ipairs(subjects) do race(of_size, variant, list) end
  end
  return list
end
