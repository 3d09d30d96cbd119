-- From pictures to BD-rates: the paper's recipe beside the search on residual blocks, and then a
-- pretrained model against a full preset on whole pictures.
local dtt = require "dttplus"

local SIZES = { "8x8", "16x16", "32x32" }
local PRETRAINED, PRESET = "vvc", "fast"

---@param first_seed integer
---@return table[] pictures
local function scenes(first_seed)
  local pictures = {}
  for i = 1, 4 do pictures[i] = dtt.scene { width = 512, height = 384, seed = first_seed + i } end
  return pictures
end

---@param train table the residual set
---@return { [1]: string, [2]: table }[] rows each a label and its model
local function models_of(train)
  -- The control adds a transform that VVC has already, so all that it shows is the index's cost.
  local again = {}
  for i, size in ipairs(SIZES) do again[i] = { transforms = dtt.mts(size)[2] } end
  ---@param candidates integer
  ---@return table model
  local function searched(candidates)
    return dtt.train(train, { candidates = candidates, samples = 300, kernels = 16, rounds = 9 })
  end
  local paper = dtt.train(train, { method = "rdot" })
  return {
    { "Control: DST-7 again", dtt.model(again) },
    { "Paper: sep-KLT", dtt.train(train, { method = "klt" }) },
    { "Paper: DTT+", paper },
    { "Paper: INT-DTT+, 6 clusters", paper:cluster(6, { set = train }):integer() },
    { "Search: 1 candidate", searched(1) },
    { "Search: 16 candidates", searched(16) },
  }
end

---@param label string
---@param model table
---@param test table the residual set
---@return string
local function row_of(label, model, test)
  local result, line, bits = dtt.evaluate(test, model), ("%-28s"):format(label), 0
  for _, size in ipairs(SIZES) do
    local figures, cost = result[size] or {}, model:cost()[size]
    local gain = figures.bd_rate and ("%+.2f"):format(figures.bd_rate) or "-"
    local interval = figures.interval and (" [%+.1f, %+.1f]"):format(table.unpack(figures.interval))
    line, bits = line .. ("%21s"):format(gain .. (interval or "")), bits + (cost and cost.bits or 0)
  end
  return line .. ("%10d B"):format((bits + 7) // 8)
end

---@param train_pictures string|table[]
---@param test_pictures string|table[]
local function on_blocks(train_pictures, test_pictures)
  local train = dtt.extract(train_pictures, { samples = 2000 })
  local test = dtt.extract(test_pictures, { samples = 1000 })
  print(("Training %s\n\nTest %s\n"):format(train, test))
  local rows = models_of(train)
  print("BD-rate in % on the test blocks [95 % interval]; below zero is a saving. It is the mean")
  print("over modes, with every bit counted. The anchor is the five transforms of VVC's MTS.\n")
  print(("%-28s%21s%21s%21s%12s"):format("", SIZES[1], SIZES[2], SIZES[3], "memory"))
  for _, row in ipairs(rows) do print(row_of(row[1], row[2], test)) end
end

---@param test_pictures string|table[]
---@return table comparison
local function on_pictures(test_pictures)
  print("\nMost of such a gain does not survive in a full encoder, whose other tools do much of")
  print(('the same work. The pretrained model "%s" was trained for such an encoder. Here it is')
    :format(PRETRAINED))
  print("on whole pictures.\n")
  local comparison = dtt.compare(test_pictures, dtt.pretrained(PRETRAINED), { preset = PRESET })
  print(comparison)
  return comparison
end

---@param train? string a file, a folder or a pattern
---@param test? string without both, it runs on generated scenes
return function(train, test)
  io.stdout:setvbuf("line")
  -- Small test sets draw the same warning for each model, so each kind is shown once, at the end.
  local started, warnings, is_warning = os.time(), {}, dtt.configure().warnings
  dtt.configure { warnings = function(message)
    local kind = message:gsub("%d+", "")
    if not warnings[kind] then warnings[kind], warnings[#warnings + 1] = true, message end
  end }
  if not test then
    print("No pictures were given, so this runs on generated scenes.")
    train, test = scenes(0), scenes(100)
  end
  on_blocks(train, test)
  local comparison = on_pictures(test)
  local settings = dtt.configure { warnings = is_warning }
  print()
  for _, message in ipairs(is_warning and warnings or {}) do print("Warning: " .. message) end
  print(("%d s on %d threads, with SIMD level %s"):format(os.time() - started, settings.threads,
    settings.simd))
  print(('The model "%s" has a luma BD-rate against the full preset "%s" of %s.'):format(
    PRETRAINED, PRESET, comparison.bd_rate and ("%+.2f %%"):format(comparison.bd_rate) or "-"))
end
