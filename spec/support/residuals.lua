-- Seeded residuals for the specs of kernels and learning.
local dtt = require "dttplus"
local matrix = require "spec.support.matrix"

local residuals = {}

function residuals.round(value)
  return math.floor(value + 0.5)
end

function residuals.gaussian()
  return math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random())
end

-- Blocks whose samples are sample(block, y, x), rounded.
function residuals.new(count, width, height, sample, depth)
  local list = {}
  for b = 1, count do
    list[b] = matrix.new(height, width, function(y, x) return residuals.round(sample(b, y, x)) end)
  end
  return dtt.blocks(list, { size = width .. "x" .. height, depth = depth or 10 })
end

function residuals.uniform(count, width, height, depth)
  local limit = (1 << depth) - 1
  local function sample() return math.random(-limit, limit) end
  return residuals.new(count, width, height, sample, depth)
end

-- Draws from the Gaussian whose precision matrix is the Laplacian of the two graphs' product.
function residuals.drawn(count, row, column)
  local along, down, basis = row:eigenvalues(), column:eigenvalues(), row:basis()
  local back, list = matrix.transpose(column:basis()), {}
  for b = 1, count do
    list[b] = matrix.product(matrix.product(back, matrix.new(#down, #along, function(i, j)
      return residuals.gaussian() / math.sqrt(down[i] + along[j])
    end)), basis)
  end
  return residuals.new(count, #along, #down, function(b, y, x) return list[b][y][x] end)
end

-- The coefficients of one block in floating point, at VVC's scale.
function residuals.coefficients(block, row, column, depth)
  local scale = 2 ^ (15 - depth) / math.sqrt(#row * #column)
  return matrix.scale(matrix.times_transposed(matrix.product(column, block), row), scale)
end

return residuals
