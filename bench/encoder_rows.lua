-- The rows that time the preset "basic" against VVenC with the same tools, on one thread.
local dtt = require "dttplus"
local rows = require "bench.rows"
local text = require "dttplus.base.text"
local vvenc = require "bench.vvenc"

local QPS = { 22, 27, 32, 37 }
local MOST_BD_RATE = 1

local SETTINGS = table.concat({
  "--preset slow", vvenc.ONE_INTRA_PICTURE,
  "--InternalBitDepth=8 --MTS=1 --MTSImplicit=0 --MTSIntraMaxCand=4",
  "--LFNST=0 --MIP=0 --ISP=0 --MRL=0 --MaxMTTDepthI=0 --MaxMTTDepthISliceL=0",
  "--MaxMTTDepthISliceC=0 --CTUSize=32 --Log2MaxTbSize=5 --DepQuant=0 --RDOQ=0 --SignHideFlag=0",
  "--SAO=0 --ALF=0 --CCALF=0 --LoopFilterDisable=1 --EDO=0 --TransformSkip=0 --BDPCM=0 --IBC=0",
  "--DualITree=0",
}, " ")

-- The slow preset stops the quadtree at 8x8, so a second row gives VVenC 4x4 blocks, as we have.
local VARIANTS = { { "encode", "" }, { "encode-4x4", "--MinQTISlice=4" } }

---Both streams go through one decoder, so both PSNRs are of pictures that really decode.
---@param picture table
---@param stream string
---@return { rate: integer, psnr: number }
local function point_of(picture, stream)
  return { rate = #stream, psnr = dtt.psnr(picture, dtt.decode(stream)) }
end

---@param name string
---@param command string
---@param pictures table[]
---@return bench.Row
local function race(name, command, pictures)
  local row, sum = { name = name, size = "all", unit = "ms", ours = {}, theirs = {} }, 0
  for _, picture in ipairs(pictures) do
    local ours, theirs = {}, {}
    for q, qp in ipairs(QPS) do
      local stream, seconds = vvenc.encode(command, picture, qp)
      theirs[q], row.theirs[#row.theirs + 1] = point_of(picture, stream), 1000 * seconds
      row.ours[#row.ours + 1] = 1000 * rows.seconds(os.clock, function()
        stream = dtt.encode(picture, { qp = qp })
      end)
      ours[q] = point_of(picture, stream)
    end
    sum = sum + dtt.bd_rate(theirs, ours)
  end
  local bd_rate = sum / #pictures
  assert(bd_rate <= MOST_BD_RATE, ("the anchor needs %g %% more bits than VVenC"):format(bd_rate))
  row.peer = ("VVenC (we need %s %% bits)"):format(text.number("%+.1f", bd_rate))
  return row
end

---@param pictures table[]
---@return bench.Row[]
return function(pictures)
  local program, list = vvenc.find("encode"), {}
  for i, variant in ipairs(program and VARIANTS or {}) do
    list[i] = race(variant[1], ("%s %s %s"):format(program, SETTINGS, variant[2]), pictures)
  end
  return list
end
