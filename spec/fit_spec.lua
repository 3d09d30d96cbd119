local dtt = require "dttplus"
local json = require "dkjson"
local matrix = require "spec.support.matrix"
local numpy = require "spec.support.numpy"
local residuals = require "spec.support.residuals"
local support = require "spec.support"

local function graph(size, weight, node, beta)
  return dtt.graph { size = size, alpha = weight * beta, beta = beta, node = node }
end

local function fields_of(g)
  return { alpha = g.alpha, beta = g.beta, node = g.node }
end

-- Each row is a random walk: nothing ties a row to the next.
local function walks()
  local value = 0
  return residuals.new(200, 8, 4, function(_, y, x)
    value = (x == 1 and 0 or value) + 9 * residuals.gaussian()
    return y % 2 == 0 and value or -value
  end)
end

-- Rows that alternate in sign, so that edges down a column can only hurt.
local function alternating()
  local line, value = {}, 0
  return residuals.new(200, 8, 4, function(_, y, x)
    value = (x == 1 and 0 or value) + 9 * residuals.gaussian()
    if y == 1 then line[x] = value end
    return (y % 2 == 0 and line[x] or -line[x]) + residuals.gaussian()
  end)
end

describe("dtt.fit", function()
  before_each(function() math.randomseed(1) end)

  it("recovers the graphs that made the blocks", function()
    local row, column = graph(16, 2, 6, 0.004), graph(4, 0.7, 4, 0.002)
    local fit = dtt.fit(residuals.drawn(1500, row, column))
    for found, truth in pairs { [fit.row] = row, [fit.column] = column } do
      assert.same({ truth.size, truth.node }, { found.size, found.node })
      assert.near(1, found.alpha / truth.alpha, 0.1)
      assert.near(1, found.beta / truth.beta, 0.1)
    end
    assert.matches("cost.*row:.*node 6", tostring(fit))
  end)

  numpy.describe(describe, pending)("against dense matrices", function()
    it("is the optimum over all pairs of nodes", function()
      local fits, cases = {}, {}
      for i, blocks in ipairs {
        residuals.drawn(100, graph(8, 3, 4, 0.01), graph(4, 1, 3, 0.003)),
        residuals.drawn(100, graph(4, 0.5, 4, 0.01), graph(8, 0, 1, 0.02)),
        residuals.uniform(2, 4, 4, 10), walks(), alternating(),
      } do
        local list = {}
        for b = 1, #blocks do list[b] = blocks[b] end
        for j, joint in ipairs { true, false } do
          local fit = dtt.fit(blocks, { joint = joint })
          fits[2 * i + j - 2] = fit
          cases[#fits] = { blocks = list, row = fields_of(fit.row), column = fields_of(fit.column) }
        end
      end
      local folder = support.folder()
      support.write(folder .. "/cases.json", json.encode(cases))
      local findings = json.decode(numpy.run(folder, support.read("spec/support/dense_fit.py")))
      assert.equal(#fits, #findings)
      for i, found in ipairs(findings) do
        local fit = fits[i]
        assert.near(found.cost, fit.cost, 1e-6)
        if i % 2 == 1 then
          assert.is_true(fit.cost <= found.rival + 1e-9 and fit.cost < fits[i + 1].cost)
          local weights = { fit.row.alpha, fit.row.beta, fit.column.alpha, fit.column.beta }
          for p, weight in ipairs(weights) do
            assert.near(1, weight > 1e-9 and found.ratios[p] or math.max(found.ratios[p], 1), 1e-6)
          end
        end
      end
    end)
  end)

  it("finds weights that are truly zero", function()
    local column = dtt.fit(alternating()).column
    assert.near(0, column.beta, 1e-9)
    assert.equal(4, #column:basis())
    -- A self-loop can only lower its node's variance, and the first row has too much already.
    local list, drawn = {}, residuals.drawn(300, graph(8, 2, 1, 0.01), graph(8, 1, 8, 0.01))
    for b = 1, #drawn do list[b] = drawn[b] end
    local blocks = residuals.new(300, 8, 8, function(b, y, x)
      return list[b][y][x] * (y == 1 and 1.5 or 1)
    end)
    assert.equal(0, dtt.fit(blocks, { nodes = "first" }).column.alpha)
    assert.equal(8, dtt.fit(blocks).column.node)
  end)

  it("fits rows and columns apart by their own variances", function()
    local blocks = walks()
    local covariance, loop, edges = blocks:covariance(), 0, 0
    for first = 1, 32, 8 do
      loop = loop + covariance[first][first]
      for i = first, first + 6 do
        edges = edges + covariance[i][i] + covariance[i + 1][i + 1] - 2 * covariance[i][i + 1]
      end
    end
    local fit = dtt.fit(blocks, { joint = false })
    assert.near(edges / 7 / loop, fit.row.weight, 1e-9)
  end)

  it("ignores the mean block, and every setting", function()
    local blocks = residuals.drawn(600, graph(8, 1, 1, 0.01), graph(4, 1, 2, 0.01))
    local list = {}
    for b = 1, #blocks do list[b] = blocks[b] end
    local shifted = residuals.new(600, 8, 4, function(b, y, x) return list[b][y][x] + 9 * x * y end)
    local expected = dtt.fit(blocks)
    support.each_setting(function()
      local fit = dtt.fit(shifted)
      assert.same({ expected.cost, fields_of(expected.row) }, { fit.cost, fields_of(fit.row) })
    end)
  end)

  it("converges on few, spiky or lopsided blocks", function()
    for trial = 1, 150 do
      local width, height = 4 << trial % 4, 4 << trial // 4 % 3
      local offset, slope, rarity = math.random(0, 1) * 400, math.random(0, 1) * 15, trial % 5 * 2
      local blocks = residuals.new(2 + trial % 7, width, height, function(b, y, x)
        local spike = (b == 1 and (x == y or y == 1 or x == 1)) or math.random(0, rarity) == 0
        return (b % 2 * 2 - 1) * (offset + slope * x) + (spike and b + (x + y) % 2 or 0)
      end)
      local ok, fit = pcall(dtt.fit, blocks)
      if ok then
        assert.is_true(fit.cost <= dtt.fit(blocks, { joint = false }).cost + 1e-6)
        assert.is_true(fit.cost <= dtt.fit(blocks, { nodes = "first" }).cost + 1e-6)
      else
        assert.matches("no finite graph fits", fit)
      end
    end
  end)

  it("says why degenerate blocks have no fit", function()
    local function refused(count, sample, pattern)
      assert.error_matches(function() dtt.fit(residuals.new(count, 8, 4, sample)) end, pattern)
    end
    refused(0, nil, "at least 2 blocks, not 0")
    refused(1, function(_, y, x) return x * y end, "at least 2 blocks, not 1")
    refused(9, function() return 0 end, "all 9 blocks are the same")
    refused(7, function(_, y, x) return 31 * x * y end, "all 7 blocks are the same")
    refused(7, function(b, y, x) return b * y + x end, "every row of every block is flat")
    refused(7, function(b, y, x) return b * y * (x - 3) end, "column 3 is the same in every block")
    refused(2, function() return 1024 end, "out of range")
  end)

  local reference = support.shared("reference/fits.json")
  if not reference then pending("fits.json: needs ../shared") else
    it("agrees with SciPy on real residuals", function()
      local set = dtt.residuals(support.shared("residuals/vvenc-train.npz"))
      for _, case in ipairs(json.decode(support.read(reference))) do
        local fit = dtt.fit(set:blocks { size = case.size, mode = case.mode })
        assert.near(case.cost, fit.cost, 1e-5)
        for _, side in ipairs { "row", "column" } do
          assert.equal(case[side].node, fit[side].node)
          assert.near(1, fit[side].alpha / case[side].alpha, 1e-3)
          assert.near(1, fit[side].beta / case[side].beta, 1e-3)
        end
      end
    end)
  end
end)

describe("dtt.klt", function()
  it("finds the axes of the blocks' Gaussian, by falling variance", function()
    math.randomseed(1)
    local row, column = graph(4, 3, 1, 0.01), graph(4, 0.5, 4, 0.01)
    local klt = dtt.klt(residuals.drawn(4000, row, column))
    assert.near(0, matrix.distance(row:basis(), klt.row:matrix()), 0.06)
    assert.near(0, matrix.distance(column:basis(), klt.column:matrix()), 0.06)
  end)

  it("completes a basis from two blocks, but needs them to differ", function()
    local klt = dtt.klt(residuals.new(2, 32, 4, function(b, y, x) return b * y * x end))
    assert.near(32 / math.sqrt(11440), klt.row:matrix()[1][32], 0.002)
    assert.near(0, klt.row:quality().orthogonality, 0.02)
    assert.error_matches(function()
      dtt.klt(residuals.new(3, 4, 4, function() return 5 end))
    end, "are the same")
  end)
end)
