-- Rows of the benchmark: our times against a peer's, printed and saved.
local text = require "dttplus.base.text"

---@class bench.Row
---@field name string
---@field size string|integer
---@field ours number[] a time for each round
---@field theirs number[] the peer's time in the same rounds
---@field peer string
---@field unit string

local rows = {}

---@param word string
---@return string
function rows.quote(word)
  return "'" .. word:gsub("'", [['\'']]) .. "'"
end

---@param values number[]
---@param fraction number
---@return number
function rows.quantile(values, fraction)
  local sorted = table.move(values, 1, #values, 1, {})
  table.sort(sorted)
  local place = 1 + fraction * (#sorted - 1)
  local below, above = sorted[math.floor(place)], sorted[math.ceil(place)]
  return below + (above - below) * (place % 1)
end

---@param clock fun(): number
---@param run function
---@return number
function rows.seconds(clock, run)
  collectgarbage()
  local start = clock()
  run()
  return clock() - start
end

---Ratios are taken round by round, since the two met the same noise then.
---@param row bench.Row
---@param fraction number
---@return number
local function ratio(row, fraction)
  local ratios = {}
  for round, time in ipairs(row.ours) do ratios[round] = time / row.theirs[round] end
  return rows.quantile(ratios, fraction)
end

---@param list bench.Row[]
---@return string
function rows.show(list)
  local lines = { { "name", "peer", "size", "ours", "theirs", "ratio", "quartiles" } }
  for _, row in ipairs(list) do
    lines[#lines + 1] = {
      row.name, row.peer, tostring(row.size),
      text.number("%.1f", rows.quantile(row.ours, 0.5)) .. " " .. row.unit,
      text.number("%.1f", rows.quantile(row.theirs, 0.5)) .. " " .. row.unit,
      text.number("%.2f", ratio(row, 0.5)),
      text.number("%.2f", ratio(row, 0.25)) .. " to " .. text.number("%.2f", ratio(row, 0.75)),
    }
  end
  return text.columns(lines, 2)
end

---@param list bench.Row[]
---@param path string
function rows.save(list, path)
  local file <close> = assert(io.open(path, "w"))
  assert(file:write("name,size,ratio\n"))
  for _, row in ipairs(list) do
    assert(file:write(row.name, ",", row.size, ",", text.number("%.4f", ratio(row, 0.5)), "\n"))
  end
end

return rows
