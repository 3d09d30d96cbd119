-- Runs the program in headers.c.
local support = require "spec.support"

local headers = {}

function headers.run(...)
  local words = {}
  for i, word in ipairs { ... } do words[i] = support.quote(tostring(word)) end
  return support.run('"$BUILD"/spec/headers ' .. table.concat(words, " "))
end

-- For each file, a line for each of its pictures or one with its error.
function headers.list_files(paths)
  local output, ok = headers.run("list", table.unpack(paths))
  assert(ok, output)
  local listings = {}
  for listing in output:gmatch("(.-\n)\n") do listings[#listings + 1] = listing end
  assert(#listings == #paths, output)
  return listings
end

function headers.list_all(streams)
  local folder, paths = support.folder(), {}
  for i, stream in ipairs(streams) do paths[i] = support.write(folder .. "/" .. i, stream) end
  return headers.list_files(paths)
end

function headers.list(stream)
  return headers.list_all({ stream })[1]
end

return headers
