-- Blocks with known values, and checks on them.
local assert = require "luassert"

local blocks = {}

-- Sample k, counting from 0 through all the blocks in row order, is k * 37 % 101 - 50.
function blocks.matrices(count, width, height)
  local matrices, k = {}, 0
  for i = 1, count do
    matrices[i] = {}
    for y = 1, height do
      matrices[i][y] = {}
      for x = 1, width do matrices[i][y][x], k = k * 37 % 101 - 50, k + 1 end
    end
  end
  return matrices
end

function blocks.plain(object)
  local matrices = {}
  for i, matrix in ipairs(object) do matrices[i] = setmetatable(matrix, nil) end
  return matrices
end

-- The call must raise an error that holds these very words.
function blocks.refuses(words, call, ...)
  local succeeded, message = pcall(call, ...)
  assert.is_false(succeeded, "no error for: " .. words)
  assert.matches(words, message, 1, true)
end

return blocks
