local core = require "dttplus.core"
local dtt = require "dttplus"
local support = require "spec.support"

local expected = support.shared("formats/expected.csv")

describe("pictures as people save them", function()
  if not expected then return pending("reference pictures: needs ../shared") end

  it("have the expected size, depth, frames and luma, or are refused by name", function()
    local rows = 0
    for line in support.read(expected):gmatch("\n([^\r\n]+)") do
      local name, result = line:match("^(.-),(.*)$")
      local path = assert(support.shared("formats/" .. name))
      local ok, picture = pcall(dtt.picture, path)
      if result == ",,,,error" then
        assert.is_false(ok, name)
        assert.matches(path, picture, 1, true)
      else
        assert.is_true(ok, picture)
        local found = { picture.width, picture.height, picture.depth, picture.frames }
        assert.equal(result, table.concat(found, ",") .. "," .. core.md5(picture:samples()), name)
      end
      rows = rows + 1
    end
    assert.is_true(rows > 0)
  end)

  it("are read as their clean twins, or else the user is told", function()
    local folder, rows = assert(support.shared("formats/misread/")), 0
    for name, clean, frames, verdict in
      support.read(folder .. "cases.csv"):gmatch("\n([^,]+),([^,]+),(%d+),([^\r\n]+)") do
      local notes, ok, picture = support.warnings(function()
        return pcall(dtt.picture, folder .. name)
      end)
      local right = ok and picture.frames == tonumber(frames)
        and picture:samples() == dtt.picture(folder .. clean):samples()
      assert.is_true(right or verdict == "read or tell" and (not ok or notes ~= ""), name)
      rows = rows + 1
    end
    assert.is_true(rows > 0)
  end)
end)
