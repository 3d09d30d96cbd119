-- The rows that race our presets against VVenC's, on one thread.
local dtt = require "dttplus"
local kernels = require "kernels"
local plain = require "dttplus.base.plain"
local rows = require "bench.rows"
local text = require "dttplus.base.text"
local vvenc = require "bench.vvenc"

local QPS = { 22, 27, 32, 37 }
local RACES = { { "fast", "fast" }, { "medium", "medium" }, { "slow", "slower" } }
local PLANES = { { "y", 6 / 8 }, { "u", 1 / 8 }, { "v", 1 / 8 } }
local SEI = { [23] = true, [24] = true } -- nal_unit_type

---@param stream string
---@return integer bytes that are not in SEI messages
local function size_without_sei(stream)
  local size, start = #stream, stream:find("\0\0\1", 1, true)
  while start do
    local following = stream:find("\0\0\1", start + 3, true)
    if SEI[stream:byte(start + 4) >> 3] then size = size - ((following or #stream + 1) - start) end
    start = following
  end
  return size
end

---Both streams go through one decoder, so both PSNRs are of pictures that really decode.
---@param picture table
---@param stream string
---@return { rate: integer, psnr: number } point with the PSNR (6 Y + U + V) / 8
local function point_of(picture, stream)
  local decoded, psnr = dtt.decode(stream), 0
  for _, share in ipairs(picture.colour and PLANES or { { "y", 1 } }) do
    psnr = psnr + share[2] * dtt.psnr(picture, decoded, { plane = share[1], peak = "jvet" })
  end
  return { rate = size_without_sei(stream), psnr = psnr }
end

---@param value number
---@return string
local function signed(value)
  return text.number("%+.2f", value)
end

---A row for each SIMD level, with a round for each picture.
---@param race string[] our preset and VVenC's
---@param command string
---@param pictures table[]
---@param levels string[]
---@return bench.Row[]
local function run(race, command, pictures, levels)
  local theirs, bd_rates = {}, {}
  local list = plain.map(levels, function(level)
    return { name = race[1] .. (level == levels[1] and "" or "-" .. level), size = "all",
      peer = "VVenC " .. race[2], unit = "ms", ours = {}, theirs = theirs }
  end)
  for i, picture in ipairs(pictures) do
    local our_curve, their_curve = {}, {}
    for q, qp in ipairs(QPS) do
      local stream, seconds = vvenc.encode(command, picture, qp)
      their_curve[q], theirs[i] = point_of(picture, stream), (theirs[i] or 0) + 1000 * seconds
      for l, level in ipairs(levels) do
        dtt.configure { simd = level }
        list[l].ours[i] = (list[l].ours[i] or 0) + 1000 * rows.seconds(os.clock, function()
          stream = dtt.encode(picture, { preset = race[1], qp = qp })
        end)
      end
      our_curve[q] = point_of(picture, stream)
    end
    bd_rates[i] = dtt.bd_rate(their_curve, our_curve)
  end
  local sum = 0
  for _, bd_rate in ipairs(bd_rates) do sum = sum + bd_rate end
  print(("%s against VVenC %s: BD-rate %s %%, from %s to %s"):format(race[1], race[2],
    signed(sum / #bd_rates), signed(rows.quantile(bd_rates, 0)), signed(rows.quantile(bd_rates, 1))))
  return list
end

---@param pictures table[]
---@return bench.Row[]
return function(pictures)
  local program, list = vvenc.find("preset"), {}
  local levels = { kernels.best_simd, kernels.best_simd == "avx512" and "avx2" or nil }
  for _, race in ipairs(program and RACES or {}) do
    local own = run(race, ("%s --preset %s %s --InternalBitDepth=10"):format(program, race[2],
      vvenc.ONE_INTRA_PICTURE), pictures, levels)
    table.move(own, 1, #own, #list + 1, list)
  end
  dtt.configure { simd = kernels.best_simd }
  return list
end
