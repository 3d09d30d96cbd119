-- The rows that time our anchor against VVenC with the same tools, on one thread.
local dtt = require "dttplus"
local rows = require "bench.rows"
local text = require "dttplus.base.text"

local QPS = { 22, 27, 32, 37 }
local MOST_BD_RATE = 1

local SETTINGS = table.concat({
  "--preset slow -fr 1 -f 1 --Threads=0 --InputChromaFormat=400 --ChromaFormatIDC=400",
  "--InputBitDepth=8 --InternalBitDepth=8 --IntraQPOffset=0 --PerceptQPA=0 --MCTF=0 --BIM=0",
  "--IntraPeriod=1 --GOPSize=1 --ForceSCC=1 --MTS=1 --MTSImplicit=0 --MTSIntraMaxCand=4",
  "--LFNST=0 --MIP=0 --ISP=0 --MRL=0 --MaxMTTDepthI=0 --MaxMTTDepthISliceL=0",
  "--MaxMTTDepthISliceC=0 --CTUSize=32 --Log2MaxTbSize=5 --DepQuant=0 --RDOQ=0 --SignHideFlag=0",
  "--SAO=0 --ALF=0 --CCALF=0 --LoopFilterDisable=1 --EDO=0 --TransformSkip=0 --BDPCM=0 --IBC=0",
  "--DualITree=0",
}, " ")

-- The slow preset stops the quadtree at 8x8, so a second row gives VVenC 4x4 blocks, as we have.
local VARIANTS = { { "encode", "" }, { "encode-4x4", "--MinQTISlice=4" } }

---VVenC's time is the one that it reports itself, which leaves out starting the program.
---@param command string
---@param picture table
---@param qp integer
---@return string stream
---@return number seconds
local function run_vvenc(command, picture, qp)
  local input, output = os.tmpname(), os.tmpname()
  do
    local file <close> = assert(io.open(input, "wb"))
    assert(file:write(picture:samples()))
  end
  local pipe <close> = assert(io.popen(("%s -i %s -s %dx%d -q %d -b %s 2>&1"):format(command,
    rows.quote(input), picture.width, picture.height, qp, rows.quote(output))))
  local said = pipe:read("a")
  local file <close> = assert(io.open(output, "rb"))
  local stream = file:read("a")
  os.remove(input)
  os.remove(output)
  return stream, tonumber(said:match("([%d.]+) sec%. %[cpu%]")) or error("VVenC said: " .. said)
end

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
      local stream, seconds = run_vvenc(command, picture, qp)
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
  local program, list = os.getenv("DTTPLUS_VVENC"), {}
  if not program or program == "" then
    print("Skipping the encode rows: DTTPLUS_VVENC does not name vvencFFapp.\n")
    return list
  end
  for i, variant in ipairs(VARIANTS) do
    local command = ("%s %s %s"):format(rows.quote(program), SETTINGS, variant[2])
    list[i] = race(variant[1], command, pictures)
  end
  return list
end
