-- Another VVC decoder, where there is one: a function that returns a stream's samples, or nil and
-- what the decoder said. Otherwise false.
local support = require "spec.support"

local quote = support.quote

-- The command that decodes $1 to $2, and whether it follows changes of size and format.
local function find_decoder()
  local program = os.getenv("DTTPLUS_VVC_DECODER")
  if program and program ~= "" then return quote(program) .. ' "$1" "$2"', true end
  if support.run("ffmpeg -hide_banner -decoders"):find("%svvc%s") then
    return "ffmpeg -v error -xerror -err_detect crccheck+explode -strict experimental -f vvc "
      .. '-i "$1" -fps_mode passthrough -f rawvideo "$2" && test -s "$2"'
  end
end

local decoder, follows_changes = find_decoder()

local function decode(stream)
  local folder = support.folder()
  local input, output = support.write(folder .. "/in.266", stream), folder .. "/out.raw"
  local said, ok = support.run(("set -- %s %s; %s"):format(quote(input), quote(output), decoder))
  return ok and support.read(output) or nil, said
end

-- The ffmpeg command converts every picture to the first one's format, so it gets one SPS a run.
local function decode_by_sequences(stream)
  local parts, start = {}, 1
  repeat
    local next_sps = stream:find("\0\0\0\1\0\121", start + 1, true)
    local samples, said = decode(stream:sub(start, next_sps and next_sps - 1))
    if not samples then return nil, said end
    parts[#parts + 1], start = samples, next_sps
  until not start
  return table.concat(parts)
end

return decoder ~= nil and (follows_changes and decode or decode_by_sequences)
