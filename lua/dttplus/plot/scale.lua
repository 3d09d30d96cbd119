-- From the values along one axis to shares of its length, and the ticks that label it.
local markup = require "dttplus.base.markup"
local plain = require "dttplus.base.plain"

---@class dttplus.Scale
---@field share fun(value: number|string): number from 0 to 1
---@field ticks { value: number|string, label: string }[]
---@field slot number the least share between two different values
---@field foot? number the share that bars stand on
---@field named? boolean whether the values are names

local scale = {}

local MARGIN = 0.05

---@param value number
---@return { value: number, label: string }
local function tick(value)
  for _, unit in ipairs { { 1e6, "M", 1e6 }, { 1e3, "k", 1e4 } } do
    if math.abs(value) >= unit[3] and math.abs(value) < 1e9 and value % (unit[1] / 10) == 0 then
      return { value = value, label = markup.number("%.12g", value / unit[1]) .. unit[2] }
    end
  end
  return { value = value, label = markup.number("%.12g", value) }
end

---@param low number
---@param high number
---@param least_step number
---@return number[] at steps of 1, 2 or 5 times a power of ten
local function round_values(low, high, least_step)
  local rough = math.max((high - low) / 7, least_step)
  local power = 10 ^ math.floor(math.log(rough, 10))
  local step = power * (rough <= power and 1 or rough <= 2 * power and 2
    or rough <= 5 * power and 5 or 10)
  local values = {}
  for i = math.ceil(low / step), math.floor(high / step) do values[#values + 1] = i * step end
  return values
end

---@param low number the logarithm of the least value
---@param high number
---@return number[]
local function logarithmic_values(low, high)
  if high - low < 1 then return round_values(10 ^ low, 10 ^ high, 0) end
  if high - low > 2.5 then
    return plain.map(round_values(low, high, 1), function(power) return 10 ^ power end)
  end
  local values = {}
  for power = math.floor(low), math.floor(high) do
    for _, digit in ipairs { 1, 2, 5 } do
      local place = power + math.log(digit, 10)
      values[#values + 1] = place >= low and place <= high and digit * 10 ^ power or nil
    end
  end
  return values
end

---@param names string[]
---@return dttplus.Scale
local function of_names(names)
  local position, ticks = {}, {}
  for _, name in ipairs(names) do
    if not position[name] then
      ticks[#ticks + 1] = { value = name, label = name }
      position[name] = #ticks
    end
  end
  return { named = true, ticks = ticks, slot = 1 / #ticks,
    share = function(name) return (position[name] - 0.5) / #ticks end }
end

---@param places number[] in rising order
---@return number gap the least between two that differ, or 0 if none do
local function least_gap(places)
  local gap = 0
  for i = 2, #places do
    local step = places[i] - places[i - 1]
    if step > 0 and (gap == 0 or step < gap) then gap = step end
  end
  return gap
end

---@param low number
---@param high number
---@return boolean whether no ticks could tell them apart
local function is_point(low, high)
  return high - low <= math.max(1e-9 * math.abs(high), 1e-100)
end

---@param places number[] in rising order
---@param bars? "along"|"across" how bars lie to the axis
---@param log? boolean
---@return number low
---@return number high
local function extent(places, bars, log)
  local low, high = places[1] or 0.0, places[#places] or 1.0
  local from_zero = bars == "along" and not log
  if from_zero then low, high = math.min(low, 0), math.max(high, 0) end
  if is_point(low, high) then
    local margin = log and 0.5 or math.max(1, math.abs(high) / 100)
    return low - margin, high + margin
  end
  local margin = bars == "across" and math.max(0.6 * least_gap(places), 0.02 * (high - low))
    or (bars and log and 0.3 or MARGIN) * (high - low)
  return from_zero and low == 0 and 0 or low - margin,
    from_zero and high == 0 and 0 or high + margin
end

---@param axis dttplus.Axis
---@param values number[]|string[]
---@param bars? "along"|"across" how bars lie to the axis
---@return dttplus.Scale
function scale.new(axis, values, bars)
  if type(values[1]) == "string" then return of_names(values) end
  ---@param value number
  ---@return number
  local function place(value) return axis.log and math.log(value, 10) or value + 0.0 end
  local places, whole = plain.map(values, place), values[1] ~= nil
  for _, value in ipairs(values) do whole = whole and math.type(value) == "integer" end
  for _, value in ipairs(axis.ticks or {}) do places[#places + 1] = place(value) end
  table.sort(places)
  local low, high = extent(places, bars, axis.log)
  local span = high - low
  low, high = axis.min and place(axis.min) or low, axis.max and place(axis.max) or high
  if is_point(low, high) then -- one limit lies past all the values
    span = math.max(span, 1e-6 * math.abs(low), 1e-6 * math.abs(high))
    low, high = axis.min and low or high - span, axis.min and low + span or high
  end
  local given = axis.ticks and {}
  for _, value in ipairs(axis.ticks or {}) do
    given[#given + 1] = place(value) >= low and place(value) <= high and value or nil
  end
  local marked = given or axis.log and logarithmic_values(low, high)
    or round_values(low, high, whole and 1 or 0)
  local gap, ticks = least_gap(places), plain.map(marked, tick)
  for _, each in ipairs(axis.signed and ticks or {}) do
    each.label = (each.value > 0 and "+" or "") .. each.label
  end
  return {
    ticks = ticks,
    slot = gap > 0 and gap / (high - low) or 0.5,
    foot = axis.log and 0 or -low / (high - low),
    share = function(value) return (place(value) - low) / (high - low) end,
  }
end

return scale
