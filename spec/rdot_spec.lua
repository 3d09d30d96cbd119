local class = require "dttplus.interface.class"
local core = require "dttplus.core"
local dtt = require "dttplus"
local kernels = require "dttplus.transform.kernel"
local matrix = require "spec.support.matrix"
local residuals = require "spec.support.residuals"
local support = require "spec.support"

local function rdot(lists, given)
  local options = {
    family = "graph", candidates = 1, cost = "l1", qp = 27, tolerance = 0.01, nodes = "all",
    seeds = { 1, 2, 3 },
  }
  for name, value in pairs(given or {}) do options[name] = value end
  local handles = {}
  for i, blocks in ipairs(lists) do handles[i] = select(2, class.of(blocks)).handle end
  return core.rdot(handles, options)
end

local function kernel_of(learned)
  if type(learned) == "table" then return dtt.graph(learned):integer { form = "dense" } end
  return kernels.wrap(learned).object
end

local function l1_norm(block)
  local sum = 0
  for _, line in ipairs(block) do
    for _, value in ipairs(line) do sum = sum + math.abs(value) end
  end
  return sum
end

describe("RDOT", function()
  local row = dtt.graph { size = 8, alpha = 0.02, beta = 0.002, node = 4 }
  local column = dtt.graph { size = 4, alpha = 0.002, beta = 0.001, node = 2 }
  local blocks
  setup(function()
    math.randomseed(1)
    blocks = residuals.drawn(900, row, column)
  end)

  it("learns what the five pairs lack, and reports the assignment that it ends on", function()
    for _, family in ipairs { "graph", "klt" } do
      local run = rdot({ blocks }, { family = family })[1]
      local candidate, transforms = run.candidates[1], dtt.mts("8x4")
      transforms[6] = dtt.transform {
        row = kernel_of(candidate.row), column = kernel_of(candidate.column),
      }
      -- It learns only from the blocks that it wins, so it nears the truth without reaching it.
      local function likeness(i)
        return matrix.dot(row:basis()[1], transforms[i].row:matrix()[1])
      end
      for i = 1, 5 do assert.is_true(likeness(6) > likeness(i)) end
      local least, won, total = {}, 0, 0
      for i, transform in ipairs(transforms) do
        local coefficients = transform:forward(blocks)
        for b = 1, #blocks do
          local norm = l1_norm(coefficients[b])
          if i == 6 and norm < least[b] then won = won + 1 end
          least[b] = math.min(least[b] or norm, norm)
        end
      end
      for _, norm in ipairs(least) do total = total + norm * math.sqrt(32) / 32 end
      assert.near(total, run.cost, 1e-6)
      assert.same({ won, true }, { candidate.blocks, candidate.learned })
      assert.is_true(won > #blocks / 6)
    end
  end)

  it("can assign by true cost, which grows with the QP", function()
    local fine = rdot({ blocks }, { cost = "rd", qp = 12 })[1]
    assert.equal(4, fine.candidates[1].row.node)
    assert.is_true(fine.cost < rdot({ blocks }, { cost = "rd", qp = 27 })[1].cost)
  end)

  it("stops at the tolerance, and keeps to the first node if asked", function()
    assert.equal(2, rdot({ blocks }, { tolerance = 1 })[1].iterations)
    assert.equal(4, rdot({ blocks })[1].candidates[1].row.node)
    assert.equal(1, rdot({ blocks }, { nodes = "first" })[1].candidates[1].row.node)
  end)

  it("parts a mixture of two kinds of block, given the steps", function()
    local other = residuals.drawn(900, dtt.graph { size = 8, alpha = 0.2, beta = 0.002, node = 7 },
      dtt.graph { size = 4, alpha = 0.1, beta = 0.001, node = 3 })
    local list = {}
    for b = 1, 900 do list[2 * b - 1], list[2 * b] = blocks[b], other[b] end
    local mixture = { dtt.blocks(list, { depth = 10 }) }
    local hasty = rdot(mixture, { candidates = 2, tolerance = 1 })[1]
    local run = rdot(mixture, { candidates = 2, tolerance = 0 })[1]
    assert.is_true(run.iterations > 2 and run.cost < hasty.cost)
    local nodes = { run.candidates[1].row.node, run.candidates[2].row.node }
    table.sort(nodes)
    assert.same({ 4, 7 }, nodes)
  end)

  it("depends on each list's own seed alone", function()
    local alone = rdot({ blocks }, { candidates = 3, seeds = { 2 } })[1]
    support.each_setting(function()
      local runs = rdot({ blocks, blocks }, { candidates = 3 })
      assert.same(alone, runs[2])
      assert.are_not.same(alone, runs[1])
    end)
  end)

  it("copes with clusters that are empty or teach nothing", function()
    local zeros = residuals.new(50, 8, 4, function() return 0 end)
    for _, family in ipairs { "graph", "klt" } do
      local runs = rdot({ blocks:select { 1, 2, 3 }, zeros, blocks:select {} },
        { family = family, candidates = 4 })
      for i, run in ipairs(runs) do
        for _, candidate in ipairs(run.candidates) do
          local basis = kernel_of(candidate.column):matrix()
          assert.equal(i == 1, candidate.learned)
          if i > 1 then assert.same(dtt.kernel("dst7", 4):matrix(), basis) end
        end
      end
    end
  end)
end)
