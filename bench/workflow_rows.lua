-- The rows that time whole calls: threads, scaling, and guides for interactive work.
local core = require "dttplus.core"
local dtt = require "dttplus"
local rows = require "bench.rows"

local ROUNDS = 3

---@param name string
---@param peer string
---@param ours fun(): number seconds
---@param theirs fun(): number
---@param rounds? integer
---@return bench.Row
local function race(name, peer, ours, theirs, rounds)
  local row = { name = name, peer = peer, size = "all", unit = "ms", ours = {}, theirs = {} }
  for round = 1, rounds or ROUNDS do
    row.ours[round], row.theirs[round] = 1000 * ours(), 1000 * theirs()
  end
  return row
end

---@param threads integer
---@param run function
---@return number seconds of wall time
local function timed_on(threads, run)
  local before = dtt.configure().threads
  dtt.configure { threads = threads }
  local seconds = rows.seconds(core.now, run)
  dtt.configure { threads = before }
  return seconds
end

---@param pictures table[]
---@return bench.Row
local function threads_row(pictures)
  local half, answer = #pictures // 2, nil
  local function job()
    local train = dtt.extract(table.move(pictures, 1, half, 1, {}))
    local test = dtt.extract(table.move(pictures, half + 1, #pictures, 1, {}))
    local model = dtt.train(train, { samples = 200, kernels = 12, rounds = 6 })
    local csv = dtt.evaluate(test, model):csv()
    assert(csv == (answer or csv), "the result depends on the threads")
    answer = csv
  end
  return race("threads", "one thread",
    function() return timed_on(2, job) end, function() return timed_on(1, job) end)
end

---@param pictures table[]
---@return bench.Row
local function scaling_row(pictures)
  ---@param times integer
  ---@return fun(): number
  local function a_picture(times)
    local list = {}
    for i = 1, 2 * times do list[i] = pictures[i % 2 + 1] end
    return function()
      return timed_on(1, function() dtt.extract(list, { samples = 200 }) end) / #list
    end
  end
  return race("scaling", "a tenth of the pictures", a_picture(10), a_picture(1))
end

---@param data bench.Data
---@return bench.Row[]
return function(data)
  local list, model = { threads_row(data.pictures), scaling_row(data.pictures) }, nil
  ---@param name string
  ---@param seconds number
  ---@param rounds integer
  ---@param run function
  local function guide(name, seconds, rounds, run)
    list[#list + 1] = race(name, "the guide, on two threads",
      function() return timed_on(2, run) end, function() return seconds end, rounds)
  end
  local blocks = data.train:blocks { size = 32, mode = 0 }
  guide("fit", 0.05, 9, function() dtt.fit(blocks) end)
  guide("train-rdot", 10, ROUNDS, function() model = dtt.train(data.train, { method = "rdot" }) end)
  guide("train-search", 180, 1, function() dtt.train(data.train) end)
  local seed = 0 -- A new one for each round, or the set would reuse its anchor.
  guide("evaluate", 5, ROUNDS, function()
    seed = seed + 1
    dtt.evaluate(data.test, model, { seed = seed })
  end)
  return list
end
