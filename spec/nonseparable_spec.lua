local coding = require "spec.support.coding"
local dtt = require "dttplus"
local matrix = require "spec.support.matrix"
local nonseparable = require "spec.support.nonseparable"
local refuses = require("spec.support.blocks").refuses
local support = require "spec.support"

local random_rows = nonseparable.random_rows

local function flat(rows)
  local values = {}
  for _, row in ipairs(rows) do table.move(row, 1, #row, #values + 1, values) end
  return values
end

local function noise(width, height, peak, depth)
  local block = matrix.new(height, width, function() return math.random(-peak, peak) end)
  return dtt.blocks({ block }, { depth = depth })
end

-- What the rule says, from the base's coefficients.
local function expected(base, rows, places)
  local width, height = #base[1], #base
  local vector, taken, k, zeroes = {}, {}, 0, #rows < #rows[1]
  for i = 1, #rows[1] do
    vector[i], taken[table.concat(places[i], " ")] = base[places[i][2] + 1][places[i][1] + 1], true
  end
  local result = matrix.scale(base, zeroes and 0 or 1)
  for _, place in ipairs(nonseparable.scan(width, height)) do
    if k < #rows and (zeroes or taken[table.concat(place, " ")]) then
      k = k + 1
      result[place[2] + 1][place[1] + 1] = matrix.dot(rows[k], vector)
    end
  end
  return result
end

describe("a matrix over a base", function()
  for _, case in ipairs {
    { 4, 4, 16, 16 }, { 8, 4, 7, 20, "scattered" }, { 4, 32, 33, 33, "scattered" },
    { 32, 32, 16, 48 }, { 32, 8, 70, 70, "scattered" }, { 16, 16, 20, 256 }, { 8, 8, 1, 1 },
  } do
    local width, height, outputs, inputs, is_scattered = table.unpack(case)
    it(("of %dx%d takes %d coefficients to %d"):format(width, height, inputs, outputs), function()
      local base, rows = dtt.mts(width .. "x" .. height)[2], random_rows(outputs, inputs, 1)
      local places = is_scattered and nonseparable.scattered(inputs, width, height)
      local transform = dtt.transform { base = base, matrix = rows, places = places or nil }
      local blocks, basis = noise(width, height, 1023, 10), transform:matrix()
      local wanted =
        expected(base:forward(blocks)[1], rows, places or nonseparable.scan(width, height))
      local scale, samples = 32 / math.sqrt(width * height), flat(blocks[1])
      support.each_level(function()
        local coefficients = transform:forward(blocks)
        assert.is_true(matrix.distance(wanted, coefficients[1]) < 3 + inputs / 64)
        local values, restored = flat(coefficients[1]), flat(transform:inverse(coefficients)[1])
        for i = 1, #values, 5 do
          assert.near(scale * matrix.dot(basis[i], samples), values[i], 3)
          local sum = 0
          for k, value in ipairs(values) do sum = sum + basis[k][i] * value end
          assert.near(sum / scale, restored[i], 2.5)
        end
      end)
    end)
  end

  it("is exact as an identity, of any size", function()
    for _, inputs in ipairs { 16, 64, 256 } do
      local base, blocks = dtt.mts(16)[1], noise(16, 16, 32767)
      local transform = dtt.transform { base = base, matrix = matrix.identity(inputs) }
      assert.same(blocks[1], transform:forward(blocks, { from = "base" })[1])
      assert.same(blocks[1], transform:inverse(blocks, { to = "base" })[1])
    end
  end)

  it("keeps integers at a scale of 128 as they are", function()
    local rows, base = { { 77, 102 }, { -102, 77 } }, dtt.mts(4)[1]
    local transform, block = dtt.transform { base = base, matrix = rows }, noise(4, 4, 9000)[1]
    local result = transform:forward(dtt.blocks { block }, { from = "base" })[1]
    assert.equal((77 * block[1][1] + 102 * block[2][1] + 64) // 128, result[1][1])
    assert.matches("a matrix of 8 bits", tostring(transform))
  end)

  it("is refused, with the cause", function()
    local base, two = dtt.mts(4)[1], matrix.identity(2)
    for words, options in pairs {
      ["far from orthogonal"] = { base = base, matrix = { { 1, 0 }, { 1, 0 } } },
      ["so transpose it"] = { base = base, matrix = { { 1 }, { 0 } } },
      ["row 2 of the matrix has a length of 1"] = { base = base, matrix = { { 1, 0 }, { 1 } } },
      ["only the 4x4 lowest"] = { base = base, matrix = matrix.identity(17) },
      ["the limit is 256"] = { matrix = matrix.new(1, 1024, function() return 1 / 32 end) },
      ["place 2 repeats"] = { base = base, matrix = two, places = { { 1, 1 }, { 1, 1 } } },
      ["outside the top-left 4x4"] = { base = base, matrix = two, places = { { 0, 0 }, { 4, 0 } } },
      ["there are 1 places"] = { base = base, matrix = two, places = { { 0, 0 } } },
      ["must be a separable"] = { base = dtt.transform { matrix = matrix.identity(16) } },
      ['option "size" names a rectangle'] = { matrix = matrix.identity(32) },
      ["sides of up to 16"] = { matrix = matrix.identity(128), size = "32x4" },
      ['needs option "matrix"'] = { base = base },
    } do refuses(words, dtt.transform, options) end
  end)
end)

describe("a matrix over the samples", function()
  for _, size in ipairs { { 4, 4 }, { 8, 8 }, { 8, 4 }, { 8, 16 }, { 16, 16 } } do
    local width, height = table.unpack(size)
    local area, name = width * height, width .. "x" .. height
    it("of " .. name .. " gives its products, and is exact as an identity", function()
      local rows, blocks = random_rows(9, area, 2), noise(width, height, 1023, 10)
      local coefficients = dtt.transform({ matrix = rows, size = name }):forward(blocks)[1]
      for k, place in ipairs(table.move(nonseparable.scan(width, height), 1, 9, 1, {})) do
        assert.near(32 / math.sqrt(area) * matrix.dot(rows[k], flat(blocks[1])),
          coefficients[place[2] + 1][place[1] + 1], 3 + area / 64)
      end
      local identity = dtt.transform { matrix = matrix.identity(area), size = name }
      assert.same(blocks[1], identity:inverse(identity:forward(blocks))[1])
    end)
  end
end)

describe("the form", function()
  local base = dtt.mts(8)[1]

  local function skew(basis)
    local gram = matrix.times_transposed(basis, basis)
    local excess = flat(matrix.new(#gram, #gram, function(i, j)
      return gram[i][j] - (i == j and 1 or 0)
    end))
    return matrix.dot(excess, excess)
  end

  local function distance(a, b)
    local goal = b:matrix()
    return matrix.distance(matrix.signed_like(a:matrix(), goal), goal)
  end

  it('"dense" is nearer to orthogonal than plain rounding', function()
    local rows = random_rows(64, 64, 3)
    local rounded = matrix.new(64, 64, function(k, i)
      return math.floor(128 * rows[k][i] + 0.5) / 128
    end)
    local exact = dtt.transform { matrix = rows }
    local bytes = exact:integer { form = "dense" }
    assert.is_true(skew(bytes:matrix()) < skew(rounded) / 2.5)
    assert.is_true(distance(bytes, exact) < 0.02)
  end)

  it('"lifting" matches any matrix, and inverts exactly', function()
    for _, exact in ipairs {
      dtt.transform { base = base, matrix = random_rows(24, 24, 4) },
      dtt.transform { matrix = random_rows(32, 32, 5), size = "8x4" },
      dtt.transform { row = random_rows(8, 8, 6), column = random_rows(16, 16, 7) },
    } do
      local lifted = exact:integer { form = "lifting" }
      assert.matches("lifting", lifted.form .. lifted.row.form)
      assert.is_true(distance(lifted, exact) < 0.02)
      for _, peak in ipairs { 50, 9000 } do
        local blocks = noise(exact.width, exact.height, peak)
        support.each_level(function()
          local there = lifted:forward(blocks, { from = "base" })
          assert.same(blocks[1], lifted:inverse(there, { to = "base" })[1])
        end)
      end
    end
  end)

  it('"lifting" keeps to its budget, and comes closer with more', function()
    local exact, before = dtt.transform { base = base, matrix = random_rows(16, 16, 8) }, 0
    for _, layers in ipairs { 1, 4, 10 } do
      local lifted, sum = exact:integer { form = "lifting", layers = layers }, 0
      local goal = exact:matrix()
      local rotations, depth = tostring(lifted):match("(%d+) rotations in (%d+)")
      for k, row in ipairs(lifted:matrix()) do sum = sum + matrix.dot(row, goal[k]) ^ 2 end
      assert.is_true(tonumber(depth) <= layers and tonumber(rotations) <= 8 * layers)
      assert.is_true(sum > before + 1)
      before = sum
    end
    local few = exact:integer { form = "lifting", multiplies = 20 }
    assert.matches("18 multiplies", tostring(few))
  end)

  it('"lifting" clips, and never wraps, at the edge of the range', function()
    local rows = { { 0.8, 0.6 }, { -0.6, 0.8 } }
    local lifted = dtt.transform({ base = base, matrix = rows }):integer { form = "lifting" }
    local full = dtt.blocks { matrix.new(8, 8, function() return 32767 end) }
    support.each_level(function()
      local result = lifted:forward(full, { from = "base" })[1]
      assert.same({ 32767, true }, { result[1][1], math.abs(result[2][1] - 6553) < 150 })
    end)
  end)

  it('"lifting" takes a kernel without a graph, and a hand-made model\'s', function()
    local kernel = dtt.kernel(random_rows(8, 8, 9))
    local lifted = kernel:integer { form = "lifting" }
    assert.is_true(lifted:quality().closeness < 0.02)
    assert.is_true(distance(lifted, kernel) < 0.02)
    refuses("needs a graph", kernel.integer, kernel)
    local model = dtt.model { { transforms = coding.pair(kernel) } }
    local converted = coding.reloaded(model:integer { form = "lifting" })
    assert.equal("lifting", converted:transforms(8, 0)[1].column.form)
    local kept = model:integer { form = "lifting", matrices = false }
    assert.equal(model.fingerprint, kept.fingerprint)
  end)

  it('"lifting" warns where the bound on overflow keeps it from the matrix', function()
    local kernel = dtt.kernel(random_rows(32, 32, 10))
    local warned, lifted = support.warnings(function()
      return kernel:integer { form = "lifting" }
    end)
    assert.near(lifted:quality().closeness, tonumber(warned:match("by up to (%S+):")), 0.006)
  end)
end)

describe("a kernel whose rows have many equal lengths", function()
  it("is measured, though its eigenvalues differ only in the last bit", function()
    for _, side in ipairs { 4, 8, 16, 32 } do
      local rows = matrix.dtt("dst7", side)
      local whole = matrix.new(side, side, function(k, x)
        return math.floor(64 * math.sqrt(side) * rows[k][x] + 0.5)
      end)
      assert.is_true(dtt.kernel(whole):quality().closeness < 0.01)
    end
  end)
end)

describe("the non-separable KLT", function()
  -- Stripes along a diagonal, which no separable transform gathers.
  local function stripes(width, height)
    math.randomseed(1)
    local matrices = {}
    for b = 1, 300 do
      local phase, swing = 6.3 * math.random(), math.random(100)
      matrices[b] = matrix.new(height, width, function(y, x)
        return math.floor(swing * math.sin(0.7 * (x + y) + phase)) + math.random(-3, 3)
      end)
    end
    return dtt.blocks(matrices)
  end

  it("makes the covariance diagonal, by falling variance along the scan", function()
    local blocks = stripes(8, 4)
    local basis = dtt.klt(blocks, { separable = false }):matrix()
    local covariance = matrix.times_transposed(matrix.product(basis, blocks:covariance()), basis)
    local before = math.huge
    for _, place in ipairs(nonseparable.scan(8, 4)) do
      local k = 8 * place[2] + place[1] + 1
      assert.is_true(covariance[k][k] < before + 0.1)
      before = covariance[k][k]
      for l = 1, k - 1 do assert.near(0, covariance[k][l], 1e-3 * covariance[1][1]) end
    end
  end)

  it("codes such blocks in fewer bytes than the separable one, and decodes them", function()
    for _, size in ipairs { { 8, 8 }, { 32, 4, inputs = 64, outputs = 8 } } do
      local blocks = stripes(size[1], size[2])
      local own =
        dtt.klt(blocks, { separable = false, inputs = size.inputs, outputs = size.outputs })
      for _, transforms in ipairs { { own }, { dtt.mts(size[1] .. "x" .. size[2])[1], own } } do
        local coded = dtt.code(blocks, transforms, { qp = 27 })
        local decoded, sum = dtt.decode_blocks(coded.stream, transforms), 0
        for b, block in ipairs(blocks) do
          local wanted = flat(block)
          for i, value in ipairs(flat(decoded[b])) do sum = sum + (value - wanted[i]) ^ 2 end
        end
        assert.near(255 ^ 2 / 10 ^ (coded.psnr / 10), sum / #blocks / size[1] / size[2], 1e-9)
        assert.is_true(coded.rate < 0.9 * dtt.code(blocks, dtt.klt(blocks), { qp = 27 }).rate)
      end
    end
  end)

  it("is drawn as its basis images", function()
    local svg = dtt.plot(dtt.klt(stripes(8, 4), { separable = false, outputs = 5 }))
    assert.matches("The first 5 of 5 basis images", svg)
  end)
end)
