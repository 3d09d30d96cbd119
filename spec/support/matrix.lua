-- Plain floating-point linear algebra and closed forms, to compare the module with.
local matrix = {}

function matrix.new(rows, columns, entry)
  local result = {}
  for i = 1, rows do
    result[i] = {}
    for j = 1, columns do result[i][j] = entry(i, j) end
  end
  return result
end

function matrix.identity(n)
  return matrix.new(n, n, function(i, j) return i == j and 1 or 0 end)
end

function matrix.transpose(a)
  return matrix.new(#a[1], #a, function(i, j) return a[j][i] end)
end

function matrix.scale(a, factor)
  return matrix.new(#a, #a[1], function(i, j) return a[i][j] * factor end)
end

function matrix.dot(a, b)
  local sum = 0
  for k = 1, #a do sum = sum + a[k] * b[k] end
  return sum
end

-- a b^T
function matrix.times_transposed(a, b)
  return matrix.new(#a, #b, function(i, j) return matrix.dot(a[i], b[j]) end)
end

function matrix.product(a, b)
  return matrix.times_transposed(a, matrix.transpose(b))
end

-- The largest entry of |a - b|.
function matrix.distance(a, b)
  assert(#a == #b and #a[1] == #b[1], "the shapes differ")
  local largest = 0
  for i, row in ipairs(a) do
    for j, value in ipairs(row) do
      assert(value == value and b[i][j] == b[i][j], "a NaN")
      largest = math.max(largest, math.abs(value - b[i][j]))
    end
  end
  return largest
end

-- The rows of a, each signed to point the way that b's does.
function matrix.signed_like(a, b)
  local signs = {}
  for i = 1, #a do signs[i] = matrix.dot(a[i], b[i]) < 0 and -1 or 1 end
  return matrix.new(#a, #a[1], function(i, j) return signs[i] * a[i][j] end)
end

function matrix.dtt(base, n)
  return matrix.new(n, n, function(k, x)
    if base == "dct2" then
      return math.sqrt((k == 1 and 1 or 2) / n) * math.cos(math.pi * (k - 1) * (x - 0.5) / n)
    end
    local phase = math.pi * (2 * k - 1) / (2 * n + 1)
    local wave = base == "dst7" and math.sin(phase * x) or math.cos(phase * (x - 0.5))
    return 2 / math.sqrt(2 * n + 1) * wave
  end)
end

return matrix
