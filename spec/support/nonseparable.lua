-- Non-separable transforms of every kind, and VVC's scan from its definition.
local dtt = require "dttplus"
local matrix = require "spec.support.matrix"

local nonseparable = {}

-- The places {x, y} of the top-left 16x16: by diagonals of 4x4 subblocks, and within each.
function nonseparable.scan(width, height)
  local places = {}
  for i = 0, math.min(width, 16) * math.min(height, 16) - 1 do
    places[i + 1] = { i % math.min(width, 16), i // math.min(width, 16) }
  end
  local function rank(place)
    local x, y = place[1], place[2]
    return ((x // 4 + y // 4) * 8 + x // 4) * 64 + (x % 4 + y % 4) * 4 + x % 4
  end
  table.sort(places, function(a, b) return rank(a) < rank(b) end)
  return places
end

-- Orthonormal rows with no structure, by Gram and Schmidt.
function nonseparable.random_rows(outputs, inputs, seed)
  math.randomseed(seed)
  local rows = matrix.new(outputs, inputs, function() return math.random() - 0.5 end)
  for k, row in ipairs(rows) do
    for l = 1, k do
      local dot = matrix.dot(row, rows[l])
      for i = 1, inputs do row[i] = l < k and row[i] - dot * rows[l][i] or row[i] / dot ^ 0.5 end
    end
  end
  return rows
end

-- Places from all over the corner, in no order of the scan.
function nonseparable.scattered(count, width, height)
  local all, places = nonseparable.scan(width, height), {}
  for i = 1, count do places[i] = all[(i * 7) % #all + 1] end
  return places
end

-- A transform of each kind, or their transposes, which share no object with them.
local function kinds(width, height, transposed)
  local graph = dtt.graph { size = width, alpha = 0.6 }
  local bases = { { dtt.kernel("dct2", width), dtt.kernel("dst7", height) },
    { graph:integer { form = "lifting", multiplies = 12 }, dtt.kernel("dct8", height) } }
  local function make(base, outputs, inputs, places)
    for i, place in ipairs(transposed and places or {}) do places[i] = { place[2], place[1] } end
    return dtt.transform { row = bases[base][transposed and 2 or 1],
      column = bases[base][transposed and 1 or 2], places = places,
      matrix = nonseparable.random_rows(outputs, inputs, inputs + outputs) }
  end
  local scan, most = nonseparable.scan(width, height), math.min(width * height, 40)
  local function scattered(count) return nonseparable.scattered(count, width, height) end
  return {
    make(1, 16, 16, table.move(scan, 1, 16, 1, {})):integer { form = "dense" },
    make(2, 5, most, scattered(most)):integer { form = "dense" },
    make(2, 11, 11, scattered(11)),
    make(1, most, most, scattered(most)):integer { form = "lifting", layers = 4 },
    make(1, 3, 9, scattered(9)):integer { form = "lifting" },
    dtt.transform { row = transposed and bases[1][2] or graph,
      column = transposed and graph or bases[1][2] },
  }
end

-- Each of the sizes {width, height} in modes 0 to 34, and its transpose in the others.
function nonseparable.model(sizes, options)
  local entries, low, high = {}, {}, {}
  for mode = 0, 66 do table.insert(mode <= 34 and low or high, mode) end
  for _, size in ipairs(sizes) do
    entries[#entries + 1] = { modes = low, transforms = kinds(size[1], size[2], false) }
    entries[#entries + 1] = { modes = high, transforms = kinds(size[1], size[2], true) }
  end
  return dtt.model(entries, options)
end

return nonseparable
