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

---@class bench.Encoder one preset of ours or of VVenC's
---@field preset string
---@field curves table[][] for each picture
---@field seconds number for them all

---@param test bench.Encoder
---@param anchor bench.Encoder
---@return number mean
---@return number[] bd_rates for each picture
local function bd_rate(test, anchor)
  local sum, bd_rates = 0, {}
  for i, curve in ipairs(test.curves) do
    bd_rates[i] = dtt.bd_rate(anchor.curves[i], curve)
    sum = sum + bd_rates[i]
  end
  return sum / #bd_rates, bd_rates
end

---A row for each SIMD level, with a round for each picture.
---@param ours bench.Encoder to fill in
---@param theirs bench.Encoder the same
---@param command string
---@param pictures table[]
---@param levels string[]
---@return bench.Row[]
local function race(ours, theirs, command, pictures, levels)
  local their_times = {}
  local list = plain.map(levels, function(level)
    return { name = ours.preset .. (level == levels[1] and "" or "-" .. level), size = "all",
      peer = "VVenC " .. theirs.preset, unit = "ms", ours = {}, theirs = their_times }
  end)
  for i, picture in ipairs(pictures) do
    ours.curves[i], theirs.curves[i], their_times[i] = {}, {}, 0
    for q, qp in ipairs(QPS) do
      local stream, seconds = vvenc.encode(command, picture, qp)
      theirs.curves[i][q] = point_of(picture, stream)
      their_times[i] = their_times[i] + 1000 * seconds
      for l, level in ipairs(levels) do
        dtt.configure { simd = level }
        list[l].ours[i] = (list[l].ours[i] or 0) + 1000 * rows.seconds(os.clock, function()
          stream = dtt.encode(picture, { preset = ours.preset, qp = qp })
        end)
      end
      ours.curves[i][q] = point_of(picture, stream)
    end
    ours.seconds = ours.seconds + list[1].ours[i] / 1000
    theirs.seconds = theirs.seconds + their_times[i] / 1000
  end
  local mean, bd_rates = bd_rate(ours, theirs)
  print(text.number("%.0f", ours.seconds) .. (" s for %s, and %s s for VVenC %s: BD-rate %s %%, "
    .. "from %s to %s"):format(ours.preset, text.number("%.0f", theirs.seconds), theirs.preset,
    signed(mean), signed(rows.quantile(bd_rates, 0)), signed(rows.quantile(bd_rates, 1))))
  io.flush()
  return list
end

---@param ours bench.Encoder[]
---@param theirs bench.Encoder[] the last is the anchor
---@param path string
local function plot(ours, theirs, path)
  local anchor = theirs[#theirs]
  ---@param name string
  ---@param encoders bench.Encoder[]
  ---@return table series
  local function series(name, encoders)
    return { name = name .. table.concat(plain.map(encoders, function(each) return each.preset end),
      ", "), points = plain.map(encoders, function(each)
        return { each.seconds / anchor.seconds, (bd_rate(each, anchor)) }
      end) }
  end
  dtt.plot({ title = "BD-rate and time, against VVenC " .. anchor.preset,
    x = { label = "Processor time", log = true },
    y = { label = "YUV BD-rate, %", signed = true },
    series = { series("dttplus ", ours), series("VVenC ", theirs) } }, path)
end

---@param pictures table[]
---@param plot_path string
---@return bench.Row[]
return function(pictures, plot_path)
  local program, list, ours, theirs = vvenc.find("preset"), {}, {}, {}
  if not program then return list end
  local levels = { kernels.best_simd, kernels.best_simd == "avx512" and "avx2" or nil }
  for i, names in ipairs(RACES) do
    ours[i] = { preset = names[1], curves = {}, seconds = 0 }
    theirs[i] = { preset = names[2], curves = {}, seconds = 0 }
    local own = race(ours[i], theirs[i], ("%s --preset %s %s --InternalBitDepth=10"):format(program,
      names[2], vvenc.ONE_INTRA_PICTURE), pictures, levels)
    table.move(own, 1, #own, #list + 1, list)
  end
  dtt.configure { simd = kernels.best_simd }
  plot(ours, theirs, plot_path)
  return list
end
