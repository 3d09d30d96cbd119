-- Another VVC decoder, where there is one: a function that returns a stream's samples, or nil and
-- what the decoder said. Otherwise false.
local support = require "spec.support"

local quote = support.quote

-- The command that decodes $1 to $2.
local function find_decoder()
  local program = os.getenv("DTTPLUS_VVC_DECODER")
  if program and program ~= "" then return quote(program) .. ' "$1" "$2"' end
  if support.run("ffmpeg -hide_banner -decoders"):find("%svvc%s") then
    return "ffmpeg -v error -xerror -err_detect crccheck+explode -strict experimental -f vvc "
      .. '-i "$1" -fps_mode passthrough -f rawvideo "$2" && test -s "$2"'
  end
end

local decoder = find_decoder()

return decoder ~= nil and function(stream)
  local folder = support.folder()
  local input, output = support.write(folder .. "/in.266", stream), folder .. "/out.raw"
  local said, ok = support.run(("set -- %s %s; %s"):format(quote(input), quote(output), decoder))
  return ok and support.read(output) or nil, said
end
