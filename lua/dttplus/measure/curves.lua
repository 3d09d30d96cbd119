-- Rate-distortion curves from sums of bits and squared error.
local bd_rate = require "dttplus.measure.bd_rate"
local core = require "dttplus.core"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

---@class dttplus.Tally
---@field bits number
---@field error number

---@class dttplus.Point
---@field qp integer
---@field rate number in bits
---@field psnr number

local curves = { QPS = { 22, 27, 32, 37 } }

---@param squared_error number
---@param samples number
---@param depth integer
---@param peak? "full"|"jvet" at 10 bits 1023, as by default, or 1020
---@return number decibels infinite where there is no error
function curves.psnr(squared_error, samples, depth, peak)
  if squared_error == 0 then return math.huge end
  local top = peak == "jvet" and 255 << (depth - 8) or (1 << depth) - 1
  return core.decibels(1.0 * top * top * samples / squared_error)
end

---@param tallies dttplus.Tally[]
---@param qps integer[]
---@param samples number
---@param depth integer
---@return dttplus.Point[]
function curves.of(tallies, qps, samples, depth)
  return plain.map(tallies, function(tally, q)
    return { qp = qps[q], rate = math.tointeger(tally.bits) or tally.bits,
      psnr = curves.psnr(tally.error, samples, depth) }
  end)
end

---@param anchor dttplus.Point[]
---@param test dttplus.Point[]
---@return number? percent nil if the curves are refused
---@return string? doubt why they were refused, or that they barely overlap
function curves.bd_rate(anchor, test)
  for q = 1, #anchor do
    if anchor[q].psnr == math.huge or test[q].psnr == math.huge then
      return nil, ("QP %d codes it without loss"):format(anchor[q].qp)
    end
  end
  local ok, value, overlap = pcall(core.bd_rate, anchor, test, "pchip")
  -- Only a refusal of the curves may leave them out of a mean.
  if not ok and (value:find("memory") or value:find("interrupted!$")) then error(value, 0) end
  if not ok then return nil, value end
  return value, overlap < bd_rate.LEAST_OVERLAP and "the curves barely overlap" or nil
end

---@param value? number
---@return string
function curves.percent(value)
  return value and text.number("%+.2f", value) or "-"
end

---@param interval? number[]
---@return string
function curves.range(interval)
  return interval and curves.percent(interval[1]) .. " to " .. curves.percent(interval[2]) or "-"
end

return curves
