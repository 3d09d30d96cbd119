-- Bjontegaard deltas between rate-distortion curves.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local text = require "dttplus.base.text"
local types = require "dttplus.interface.types"

local bd_rate = {}

-- Curves barely overlap when they share less than this much of the range that they cover.
bd_rate.LEAST_OVERLAP = 0.5

-- Codecs seldom differ by this factor in rate, or by the decibels that it is worth, while units
-- differ by 8 or more.
local LIKELY_FACTOR, LIKELY_DECIBELS = 4, 6
local UNITS = "check that both curves have rates in the same unit"

local finite = types.where("a finite number", function(value)
  return type(value) == "number" and math.abs(value) < math.huge
end)

-- Other fields pass, so that what `dtt.code` returns is a point.
local point = {
  name = "a point {rate = ..., psnr = ...}",
  ---@param value any
  ---@param what string
  ---@return table?
  accept = function(value, what)
    return types.table.accept(value) and {
      rate = api.check(finite, value.rate, "the rate in " .. what),
      psnr = api.check(finite, value.psnr, "the psnr in " .. what),
    }
  end,
}
local curve = types.list(point, "points {rate = ..., psnr = ...}", 2)

local ARGUMENTS = {
  { "anchor", curve, "The curve to compare against, in any order." },
  { "test", curve, "The curve under test, with rates in the same unit." },
}
local OPTIONS = {
  { "method", types.choice("pchip", "akima", "cubic"),
    'How to interpolate. "cubic" is one least-squares polynomial, and needs four points.',
    default = "pchip" },
}
local DETAILS = "Curves that are not monotonic, or that do not overlap, are refused. A warning "
  .. "comes when they share less than half of the range that they cover, or when they lie so far "
  .. "apart, 4 times in rate or 6 dB, that their units may differ."
local CURVES = [[
local anchor = { { rate = 1000, psnr = 33 }, { rate = 2000, psnr = 36 } }
local test = { { rate = 950, psnr = 33 }, { rate = 1900, psnr = 36 } }
]]

---@param range string what the curves overlap in
---@param value number
---@param overlap number
---@return number value
local function with_warning(range, value, overlap)
  if overlap < bd_rate.LEAST_OVERLAP then
    api.warn("the curves barely overlap: the result rests on %d %% of their range of %s",
      math.floor(100 * overlap), range)
  end
  return value
end

api.define({
  name = "dtt.bd_rate",
  topic = "Measuring",
  summary = "The mean difference in rate between two curves, at equal PSNR.",
  details = DETAILS,
  arguments = ARGUMENTS,
  options = OPTIONS,
  returns = "Percent. It is negative when the test needs fewer bits.",
  example = CURVES .. "print(dtt.bd_rate(anchor, test))",
}, function(anchor, test, options)
  local percent = with_warning("PSNR", core.bd_rate(anchor, test, options.method))
  local factor = 1 + percent / 100
  if factor > LIKELY_FACTOR or factor < 1 / LIKELY_FACTOR then
    api.warn("the test's rates are %s times the anchor's; %s", text.number("%.3g", factor), UNITS)
  end
  return percent
end)

api.define({
  name = "dtt.bd_psnr",
  topic = "Measuring",
  summary = "The mean difference in PSNR between two curves, at equal rate.",
  details = DETAILS,
  arguments = ARGUMENTS,
  options = OPTIONS,
  returns = "Decibels. It is positive when the test is better.",
  example = CURVES .. "print(dtt.bd_psnr(anchor, test))",
}, function(anchor, test, options)
  local decibels = with_warning("rates", core.bd_psnr(anchor, test, options.method))
  if math.abs(decibels) > LIKELY_DECIBELS then
    api.warn("the curves are %s dB apart; %s", text.number("%.1f", math.abs(decibels)), UNITS)
  end
  return decibels
end)

return bd_rate
