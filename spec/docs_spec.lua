local calls = require "spec.support.calls"
local support = require "spec.support"

local REFERENCE = "docs/reference.md"

describe("the manual", function()
  it("has a reference page that is up to date", function()
    local fresh = support.run('"$LUA" scripts/reference.lua')
    assert(fresh == support.read(REFERENCE), REFERENCE .. " is stale: run `make docs`")
  end)

  -- The reference's snippets are the examples, which the interface's spec runs.
  for path in support.run("ls README.md docs/*.md 2>/dev/null"):gmatch("[^\n]+") do
    local page = path == REFERENCE and "" or support.read(path)
    for start, code in page:gmatch("()```lua\n(.-)```") do
      local place = ("%s:%d"):format(path, select(2, page:sub(1, start):gsub("\n", "")) + 1)
      it("has a snippet that runs at " .. place, function() calls.run(code, place) end)
    end
  end
end)
