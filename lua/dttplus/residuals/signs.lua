-- Residuals have both signs, so this warns of a file whose samples vary and are never negative.
local api = require "dttplus.interface.api"
local core = require "dttplus.core"

-- Samples wrap or are offset to this at least. Clipped ones show only by their number.
local LEAST_WRAPPED, MANY_SAMPLES = 128, 4096

---@param blocks userdata
---@param unsigned boolean whether the file's type is
---@param subject string
return function(blocks, unsigned, subject)
  local low, high = core.blocks_range(blocks)
  local width, height, _, count = core.blocks_shape(blocks)
  local telling = unsigned or high >= LEAST_WRAPPED or count * width * height >= MANY_SAMPLES
  if low >= 0 and high > low and telling then
    api.warn("%s: %sno sample is negative: they run from %d to %d; residuals from unsigned "
      .. "arithmetic are wrapped, clipped or offset, so subtract in a signed type", subject,
      unsigned and "the type is unsigned, so " or "", low, high)
  end
end
