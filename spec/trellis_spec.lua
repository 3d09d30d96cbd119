-- Runs spec/support/trellis.c, which fails on any level that is out of bounds or that QState does
-- not allow. Its errors are against the residual writer, and its losses against an exact trellis.
local support = require "spec.support"

local function measure(...)
  local output, ok = support.run('"$BUILD"/spec/trellis ' .. table.concat({ ... }, " "))
  assert(ok, output)
  local figures = {}
  for name, value in output:gmatch("([%w_]+)=(%S+)") do figures[name] = tonumber(value) end
  return function(name, low, high)
    assert(figures[name] >= low and figures[name] <= high, name .. " is out of range: " .. output)
  end
end

for _, quantizer in ipairs { "dependent", "plain" } do
  for _, component in ipairs { "luma", "chroma" } do
    describe(("the trellis for %s quantisation of %s"):format(quantizer, component), function()
      it("is close to the exact one, and knows its cost, on blocks like a photograph's", function()
        local within = measure("usual", quantizer, component, 600)
        within("coded", 1000, math.huge)
        within("loss", -0.0005, 0.0015)
        within("bits_error", 0, 0.005)
        within("cost_error", 0, 0.005)
      end)

      it("gives legal and good levels for any QP, shape and coefficients", function()
        local within = measure("extreme", quantizer, component, 200)
        within("coded", 200, math.huge)
        within("relative_loss", 0, 0.001)
        within("bits_error", 0, 0.04)
        within("relative_error", 0, 0.005)
      end)
    end)
  end
end
