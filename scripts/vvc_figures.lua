-- Measures the figures against the full presets, in docs/results.md and docs/encoder.md.
-- Usage: lua5.4 scripts/vvc_figures.lua TRAIN_PICTURES TEST_PICTURES CACHE [PART ...]
-- The parts are models, controls, paper and tools. CACHE is a folder, from which a run resumes.
local dtt = require "dttplus"

local train, test, cache = arg[1], arg[2], arg[3]
assert(cache, "usage: vvc_figures.lua TRAIN_PICTURES TEST_PICTURES CACHE [PART ...]")

local MODELS = { "vvc", "vvc-compact" }
local TOOLS = { "mtt", "dual_tree", "dep_quant", "mts", "lfnst", "mrl", "mip", "isp",
  "transform_skip", "cclm", "joint_cbcr", "deblocking", "sao", "alf", "cc_alf" }

-- Self-loops from nearly the DCT-2 to past the DST-7, most useful first, each at either end.
-- The first four pairs of these are MTS's own.
local WEIGHTS, MTS_PAIRS = { 1, 0.35, 2, 0.1 }, 4

---@param name string
---@param model table|false
---@param options table
local function measure(name, model, options)
  options.preset, options.cache = options.preset or "slow", cache
  local comparison = dtt.compare(test, model, options)
  local best, worst = math.huge, -math.huge
  for _, row in ipairs(comparison.sequences) do
    best, worst = math.min(best, row.bd_rate), math.max(worst, row.bd_rate)
  end
  print(("| %s | %+.2f [%+.2f, %+.2f] | %+.2f, %+.2f | %+.2f | %+.2f | %.2f | %.2f |"):format(name,
    comparison.bd_rate, comparison.interval[1], comparison.interval[2], best, worst,
    comparison.bd_rate_u, comparison.bd_rate_v, comparison.encode_time, comparison.decode_time))
  io.flush()
end

---Pairs of DTT+ graphs that have seen no data, from the first weights on.
---@param width integer
---@param height integer
---@return table[] transforms
local function untrained_transforms(width, height)
  local rows, columns, transforms = {}, {}, {}
  for i = 1, 2 * #WEIGHTS do
    for side, kernels in ipairs { rows, columns } do
      local size = side == 1 and width or height
      local node = i % 2 == 1 and 1 or size
      local graph = dtt.graph { size = size, alpha = WEIGHTS[(i + 1) // 2], node = node }
      kernels[i] = graph:integer { form = "dense" }
    end
    for k = 1, i do
      table.insert(transforms, dtt.transform { row = rows[i], column = columns[k] })
      transforms[#transforms + 1] =
        k < i and dtt.transform { row = rows[k], column = columns[i] } or nil
    end
  end
  return transforms
end

---@param like table a model
---@return table model with as many candidates for each size and mode, beside MTS and LFNST
local function untrained(like)
  local entries = {}
  for _, size in ipairs(like.sizes) do
    local width, height = size:match("(%d+)x(%d+)")
    local transforms = untrained_transforms(tonumber(width), tonumber(height))
    for _, mode in ipairs(like.modes[size]) do
      local last = MTS_PAIRS + #like:transforms(size, mode)
      entries[#entries + 1] =
        { modes = { mode }, transforms = table.move(transforms, MTS_PAIRS + 1, last, 1, {}) }
    end
  end
  return dtt.model(entries, { index = "tree" })
end

local parts = {}

---@return nil
function parts.models()
  for _, name in ipairs(MODELS) do measure(name, dtt.pretrained(name), {}) end
end

---@return nil
function parts.controls()
  measure("thorough against slow", false, { preset = "thorough", anchor = { preset = "slow" } })
  for _, name in ipairs(MODELS) do
    local model = dtt.pretrained(name)
    measure(name .. " against thorough", model, { anchor = { preset = "thorough" } })
    measure(name .. ", untrained, beside MTS and LFNST", untrained(model), {})
  end
end

---@return nil
function parts.paper()
  local set = dtt.extract(train, { preset = "medium", qps = { 27 }, samples = 2000 })
  local graphs = dtt.train(set, { method = "rdot", nodes = "first" })
  measure("DTT+", graphs, {})
  measure("INT-DTT+", graphs:cluster(6, { set = set }):integer(), {})
  measure("best", dtt.pretrained("best"), {})
end

---@return nil
function parts.tools()
  for _, tool in ipairs(TOOLS) do
    measure("without " .. tool, false,
      { preset = "medium", tools = { [tool] = false }, anchor = { tools = { [tool] = true } } })
  end
  measure("without dep_quant and rdoq", false, { preset = "medium",
    tools = { dep_quant = false, rdoq = false },
    anchor = { tools = { dep_quant = true, rdoq = true } } })
end

print("| Test | Y | Best, worst | U | V | Encode time | Decode time |")
for _, name in ipairs(arg[4] and { table.unpack(arg, 4) }
  or { "models", "controls", "paper", "tools" }) do
  assert(parts[name], "there is no part called " .. name)()
end
