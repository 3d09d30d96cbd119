local dtt = require "dttplus"
local class = require "dttplus.interface.class"
local internal = require "dttplus.residuals.blocks"
local known = require "spec.support.blocks"
local support = require "spec.support"

local refuses = known.refuses

describe("blocks", function()
  local matrices = known.matrices(5, 8, 4)
  local blocks = dtt.blocks(matrices, { depth = 10 })

  it("give back their matrices", function()
    assert.same({ 5, 8, 4, 10 }, { #blocks, blocks.width, blocks.height, blocks.depth })
    assert.same(matrices, known.plain(blocks))
    assert.same({}, { blocks[0], blocks[6], blocks[1.5], blocks[math.mininteger] })
    assert.equal("5 blocks of 8x4, depth 10", tostring(blocks))
  end)

  it("may be empty", function()
    assert.equal(0, #dtt.blocks({}, { size = 8 }))
    assert.equal(0, #blocks:select {})
    refuses('needs the option "size"', dtt.blocks, {})
    refuses("no blocks", blocks.covariance, blocks:select {})
  end)

  it("are selected in any order", function()
    assert.same({ matrices[5], matrices[1], matrices[5] }, known.plain(blocks:select { 5, 1, 5 }))
    refuses("item 2 of argument \"indices\" must be an integer from 1 to 5", blocks.select, blocks,
      { 1, 6 })
  end)

  it("say where a bad value is", function()
    for value, shown in pairs { [0.5] = "0.5", [32768] = "32768", ["1"] = "a string" } do
      local bad = known.matrices(2, 4, 4)
      bad[2][3][4] = value
      refuses("block 2, row 3, column 4 is " .. shown, dtt.blocks, bad)
    end
    refuses("block 2, row 1 must be a list of 8", dtt.blocks,
      { matrices[1], known.matrices(1, 4, 4)[1] })
    refuses("blocks are 5x4", dtt.blocks, known.matrices(1, 5, 4))
    refuses("a single matrix goes in a list", dtt.blocks, matrices[1])
  end)

  it("have the covariance of its definition, even about a large mean", function()
    local shifted, flat = known.matrices(7, 8, 4), {}
    for n, matrix in ipairs(shifted) do
      flat[n] = {}
      for y, row in ipairs(matrix) do
        for x = 1, 8 do
          table.insert(flat[n], row[x])
          row[x] = row[x] + (y % 2 == 0 and 32700 or -32700)
        end
      end
    end
    support.each_setting(function()
      local covariance = dtt.blocks(shifted):covariance()
      for i = 1, 32 do
        for j = 1, 32 do
          local x, y, xy = 0, 0, 0
          for _, block in ipairs(flat) do
            x, y, xy = x + block[i], y + block[j], xy + block[i] * block[j]
          end
          assert.near((7 * xy - x * y) / 49, covariance[i][j], 1e-11)
        end
      end
    end)
  end)

  it("are transposed and joined", function()
    local handle = select(2, class.of(blocks)).handle
    local turned = internal.wrap(internal.transposed(handle)).object
    assert.same({ 4, 8, matrices[3][2][7] }, { turned.width, turned.height, turned[3][7][2] })
    local joined = internal.wrap(internal.concatenate { handle, handle }).object
    assert.same({ 10, matrices[2] }, { #joined, joined[7] })
    refuses("different sizes", internal.concatenate, { handle, internal.transposed(handle) })
  end)
end)
