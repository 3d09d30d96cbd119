-- The rows that time our decoder against VVdeC, on one thread. Both check each picture's MD5.
local dtt = require "dttplus"
local rows = require "bench.rows"

local QPS = { 22, 37 }
local ROUNDS = 5
local REPEATS = 10 -- of the pictures in a stream, so that starting VVdeC counts for little

---The shell's `times` ends with the user and system time of the programs that it ran.
---@param program string
---@param path string
---@return number seconds
local function run_vvdec(program, path)
  local pipe <close> = assert(io.popen(("%s -b %s -t 0 -dph -v 1 2>&1 && LC_ALL=C && times"):format(
    rows.quote(program), rows.quote(path))))
  local said = pipe:read("a")
  local user_m, user_s, system_m, system_s = said:match("(%d+)m([%d.]+)s (%d+)m([%d.]+)s\n$")
  assert(user_m, "VVdeC said: " .. said)
  return 60 * (user_m + system_m) + user_s + system_s
end

---@param program string
---@param pictures table[]
---@param qp integer
---@return bench.Row
local function race(program, pictures, qp)
  local streams = {}
  for i, picture in ipairs(pictures) do
    streams[i] = dtt.encode(picture, { preset = "fast", qp = qp }):rep(REPEATS)
  end
  local stream, path = table.concat(streams), os.tmpname()
  do
    local file <close> = assert(io.open(path, "wb"))
    assert(file:write(stream))
  end
  local row = {
    name = "decode-qp" .. qp, peer = "VVdeC", size = "all", unit = "ms", ours = {}, theirs = {},
  }
  local count = REPEATS * #pictures
  for round = 1, ROUNDS do
    row.theirs[round] = 1000 / count * run_vvdec(program, path)
    row.ours[round] = 1000 / count * rows.seconds(os.clock, function()
      local decoded = 0
      for _ in dtt.decode_all(stream) do decoded = decoded + 1 end
      assert(decoded == count, "the decoder skipped pictures")
    end)
  end
  os.remove(path)
  return row
end

---@param pictures table[]
---@return bench.Row[]
return function(pictures)
  local program, list = os.getenv("DTTPLUS_VVDEC"), {}
  if not program or program == "" then
    print("Skipping the decode rows: DTTPLUS_VVDEC does not name vvdecapp.\n")
    return list
  end
  for i, qp in ipairs(QPS) do list[i] = race(program, pictures, qp) end
  return list
end
