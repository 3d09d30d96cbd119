local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local dtt = require "dttplus"

local function assert_holds(page, words)
  local function flat(prose) return (prose:gsub("%s+", " "):gsub("^ ", ""):gsub(" $", "")) end
  assert(flat(page):find(flat(words), 1, true), ("%q is not in:\n%s"):format(words, page))
end

describe("dtt.help", function()
  it("lists every function and method under a topic", function()
    local overview = dtt.help()
    for _, entry in ipairs(api.entries) do
      assert_holds(overview, entry.name .. " " .. entry.summary)
      assert_holds(dtt.help(entry.topic), entry.name)
    end
    for name in pairs(dtt) do assert_holds(overview, "dtt." .. name) end
  end)

  it("gives the parameters and the example, by full name, short name or function", function()
    for public, entry in pairs(api.entry_of) do
      local page = dtt.help(public)
      assert_holds(dtt.help(entry.name), page)
      assert_holds(dtt.help(entry.name:match("[.:](.+)")), page)
      assert_holds(page, entry.example)
      for _, parameters in ipairs { entry.arguments or {}, entry.options or {} } do
        for _, parameter in ipairs(parameters) do
          assert_holds(page, ("%s %s (%s"):format(parameter[1], parameter[3], parameter[2].name))
        end
      end
    end
  end)

  it("shows defaults as a user would write them", function()
    assert_holds(dtt.help("dtt.graph"), [[default "dct2")]])
    assert.equal('{8, 0.5, "x"}', require("dttplus.interface.help").literal { 8, 0.5, "x" })
  end)

  it("gives the fields and methods of every class, and of an object", function()
    for noun, kind in pairs(class.all) do
      local page = dtt.help(noun)
      for _, field in ipairs(kind.fields) do assert_holds(page, field[1] .. " " .. field[2]) end
      for _, entry in ipairs(kind.entries) do assert_holds(page, entry.name) end
    end
    local row = { 0, 0, 0, 0 }
    assert_holds(dtt.help(dtt.blocks { { row, row, row, row } }), "blocks:select")
  end)

  it("suggests the nearest name", function()
    assert.error_matches(function() dtt.help("confgure") end, 'did you mean "configure"')
    assert.error_matches(function() dtt.help("blocks:selct") end, 'did you mean "blocks:select"')
    assert.error_matches(function() dtt.help(print) end, "must be a name")
  end)
end)
