-- Running VVenC.
local rows = require "bench.rows"

local vvenc = {}

vvenc.ONE_INTRA_PICTURE = "-f 1 --Threads=0 --IntraQPOffset=0 --PerceptQPA=0 --MCTF=0 --BIM=0 "
  .. "--IntraPeriod=1 --GOPSize=1 --ForceSCC=1"

---@param part string of the benchmark
---@return string? command for the shell
function vvenc.find(part)
  local program = os.getenv("DTTPLUS_VVENC")
  if program and program ~= "" then return rows.quote(program) end
  print(("Skipping the %s rows: DTTPLUS_VVENC does not name vvencFFapp.\n"):format(part))
end

---VVenC's time is the one that it reports itself, which leaves out starting the program.
---@param command string
---@param picture table
---@param qp integer
---@return string stream
---@return number seconds
function vvenc.encode(command, picture, qp)
  local input, output = os.tmpname(), os.tmpname()
  do
    local file <close> = assert(io.open(input, "wb"))
    assert(file:write(picture:samples("yuv")))
  end
  local chroma = picture.colour and 420 or 400
  local pipe <close> = assert(io.popen((
    "%s -i %s -s %dx%d -fr 25 --InputBitDepth=%d --InputChromaFormat=%d --ChromaFormatIDC=%d "
      .. "-q %d -b %s 2>&1"):format(command, rows.quote(input), picture.width, picture.height,
    picture.depth, chroma, chroma, qp, rows.quote(output))))
  local said = pipe:read("a")
  local file <close> = assert(io.open(output, "rb"))
  local stream = file:read("a")
  os.remove(input)
  os.remove(output)
  return stream, tonumber(said:match("([%d.]+) sec%. %[cpu%]")) or error("VVenC said: " .. said)
end

return vvenc
