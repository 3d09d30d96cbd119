-- Reads pictures from bytes, through files in a folder of its own.
local assert = require "luassert"
local dtt = require "dttplus"
local support = require "spec.support"

local reading = { folder = support.folder() }

-- Returns the picture and its warnings.
function reading.noted(bytes, name, options)
  local path = support.write(reading.folder .. "/" .. (name or "picture"), bytes)
  local notes, picture = support.warnings(function() return dtt.picture(path, options) end)
  return picture, notes
end

-- For a file that must give no warning.
function reading.open(bytes, name, options)
  local picture, notes = reading.noted(bytes, name, options)
  assert.equal("", notes)
  return picture
end

function reading.values(picture, plane)
  local bytes, list = picture:samples(plane), {}
  local format = picture.depth == 8 and "B" or "<I2"
  for at = 1, #bytes, format:packsize() do list[#list + 1] = format:unpack(bytes, at) end
  return list
end

function reading.refused(cause, bytes, name, options)
  local ok, message = pcall(reading.noted, bytes, name, options)
  assert.is_false(ok, cause)
  assert.matches(reading.folder .. "/" .. (name or "picture") .. ": ", message, 1, true)
  assert.matches(cause, message, 1, true)
end

-- The last `spare` bytes hold no samples.
function reading.refused_wherever_cut(bytes, name, spare)
  reading.open(bytes, name)
  for length = 0, #bytes - 1 - (spare or 0) do reading.refused("", bytes:sub(1, length), name) end
end

function reading.words(order, ...)
  return (order .. ("I2"):rep(select("#", ...))):pack(...)
end

return reading
