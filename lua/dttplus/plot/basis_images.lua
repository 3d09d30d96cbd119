-- The first basis images of a 2-D transform, in rows, each on its own scale.
local heat_map = require "dttplus.plot.heat_map"
local svg = require "dttplus.plot.svg"

local basis_images = {}

local LEFT, TOP, WIDTH, GAP, LABEL, MOST = 30, 8, 288, 16, 18, 16

---@param title string
---@param vectors number[][] each an image in row order
---@param size dttplus.Size
---@return dttplus.Panel
function basis_images.draw(title, vectors, size)
  local count, shapes = math.min(#vectors, MOST), {}
  local columns = size.width > 2 * size.height and 2 or size.height > size.width and 8 or 4
  local width = (WIDTH + GAP) / columns - GAP
  local height = width * size.height / size.width
  for k = 1, count do
    local cells, peak = {}, 1e-9
    for y = 1, size.height do
      cells[y] = table.move(vectors[k], (y - 1) * size.width + 1, y * size.width, 1, {})
      peak = math.max(peak, -math.min(table.unpack(cells[y])), table.unpack(cells[y]))
    end
    local x = LEFT + (k - 1) % columns * (width + GAP)
    local y = TOP + (k - 1) // columns * (height + LABEL)
    heat_map.add_cells(cells, peak, 1, shapes, { x = x, y = y, width = width, height = height })
    shapes[#shapes + 1] = svg.stroke(svg.data("M%s %sh%sv%sH%sZ", x, y, width, height, x), svg.RULE)
    shapes[#shapes + 1] =
      svg.label(tostring(k), x + width / 2, y + height + 8, { text_anchor = "middle" })
  end
  return { title = title, height = TOP + ((count - 1) // columns + 1) * (height + LABEL) + 4,
    shapes = shapes,
    description = ("The first %d of %d basis images, each on its own scale: orange above zero, "
      .. "and blue below."):format(count, #vectors) }
end

return basis_images
