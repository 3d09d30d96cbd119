local dtt = require "dttplus"
local json = require "dkjson"
local support = require "spec.support"

local METHODS = { "pchip", "akima", "cubic" }

local function curve(psnrs, rate_at)
  local points = {}
  for i, psnr in ipairs(psnrs) do points[i] = { rate = rate_at(psnr), psnr = psnr } end
  return points
end

local function six_db_a_doubling(psnr) return 2 ^ (psnr / 6) end

describe("Bjontegaard deltas", function()
  local anchor = curve({ 30, 33, 37, 42 }, six_db_a_doubling)

  it("are exact for straight lines", function()
    local test = curve({ 41, 31, 35, 38, 32 }, function(psnr) return 0.9 * 2 ^ (psnr / 6) end)
    for _, method in ipairs(METHODS) do
      assert.near(-10, dtt.bd_rate(anchor, test, { method = method }), 1e-10)
      assert.near(-6 * math.log(0.9, 2), dtt.bd_psnr(anchor, test, { method = method }), 1e-10)
    end
  end)

  it("integrate a cubic exactly by the cubic method", function()
    local test = curve({ 30, 34, 36, 39, 42 }, function(psnr)
      return six_db_a_doubling(psnr) * math.exp(((psnr - 30) / 12) ^ 3)
    end)
    assert.near(100 * (math.exp(1 / 4) - 1), dtt.bd_rate(anchor, test, { method = "cubic" }), 1e-9)
  end)

  local reference = support.shared("reference/bd-rate.json")
  if not reference then pending("bd-rate.json: needs ../shared") else
    it("agree with the bjontegaard package", function()
      for _, case in ipairs(json.decode(support.read(reference))) do
        for method, expected in pairs(case.bd_rate) do
          assert.near(expected, dtt.bd_rate(case.anchor, case.test, { method = method }), 1e-6)
        end
      end
    end)
  end

  it("warn only when the curves barely overlap", function()
    assert.equal("", (support.warnings(function() dtt.bd_rate(anchor, anchor) end)))
    local high = curve({ 41, 45, 50 }, six_db_a_doubling)
    assert.matches("barely overlap.* 5 %%", (support.warnings(function()
      dtt.bd_rate(anchor, high)
    end)))
  end)

  it("warn of rates in different units, but not of a much better codec", function()
    local function warnings(measure, factor)
      local psnrs = { 10, 30, 50, 70 }
      return support.warnings(function()
        return measure(curve(psnrs, six_db_a_doubling),
          curve(psnrs, function(psnr) return factor * six_db_a_doubling(psnr) end))
      end)
    end
    for _, unit in ipairs { 1000, 1 / 1000, 8, 1 / 8, 30 } do
      local words, percent = warnings(dtt.bd_rate, 0.95 * unit)
      assert.matches("times the anchor's; .* same unit", words)
      assert.near(100 * (0.95 * unit - 1), percent, 1e-6)
    end
    assert.matches("18.0 dB apart; .* same unit", (warnings(dtt.bd_psnr, 8)))
    assert.error_matches(function() warnings(dtt.bd_psnr, 1e6) end, "same unit")
    assert.same({ "", "", "" },
      { warnings(dtt.bd_rate, 0.3), warnings(dtt.bd_rate, 3), (warnings(dtt.bd_psnr, 0.6)) })
  end)

  it("refuse curves that give no answer", function()
    local function refused(test, pattern, options)
      assert.error_matches(function() dtt.bd_rate(anchor, test, options) end, pattern)
    end
    refused(curve({ 42, 50 }, six_db_a_doubling), "do not overlap")
    refused(curve({ 31, 35 }, function(psnr) return 100 - psnr end), "test curve is not monotonic")
    refused(curve({ 31, 35, 35 }, six_db_a_doubling), "from point 2 to point 3")
    refused(curve({ 31, 35 }, function(psnr) return psnr - 31 end), "point 1 .* positive rate")
    refused(curve({ 31, math.huge }, function() return 1 end), "psnr in item 2 .* finite")
    refused(curve({ 31 }, six_db_a_doubling), "at least 2")
    refused(curve({ 31, 35, 40 }, six_db_a_doubling), "needs 4 to", { method = "cubic" })
    refused({ { 100, 31 }, { 200, 35 } }, "the rate in item 1")
  end)
end)
