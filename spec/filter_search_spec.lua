-- Runs spec/support/filter_search.c, which `make test` builds.
local support = require "spec.support"

local program = support.quote((os.getenv("BUILD") or "build") .. "/spec/filter_search")

-- The share of the error that each search may leave. ALF's statistics ignore rounding.
local SEARCHES = { { "deblocking", 0 }, { "sao", 0 }, { "alf-quick", 0.02 },
  { "alf-thorough", 0.002 } }

describe("the search for a loop filter's parameters", function()
  for _, search in ipairs(SEARCHES) do
    local name, most = table.unpack(search)
    it("finds those that made its source: " .. name, function()
      for _, depth_and_size in ipairs { "8 5", "8 7", "10 5", "10 7" } do
        local output, ok = support.run(("%s %s %s"):format(program, name, depth_and_size))
        local shares = { output:match("^([%d.]+)\n([%d.]+)\n([%d.]+)\n$") }
        assert(ok and #shares == 3, output)
        for _, share in ipairs(shares) do
          assert(tonumber(share) <= most, depth_and_size .. ":\n" .. output)
        end
      end
    end)
  end
end)
