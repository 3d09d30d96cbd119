-- What the plot and the files of an inspection both need to know of a block.
local blocks = {}

-- The kinds of transform. YUView's statistics number them from 0 in this order.
blocks.KINDS = { "no residual", "DCT-2", "DST-7 or DCT-8", "LFNST", "transform skip", "candidate" }

local KIND_OF = { none = 1, ["dct2/dct2"] = 2, lfnst = 4, skip = 5, candidate = 6 }

---@param transform string a block's
---@return integer kind its place in `blocks.KINDS`
---@return integer? number of an LFNST or a candidate
function blocks.kind_of(transform)
  local word, number = transform:match("^(%S+) ?(%d*)$")
  return KIND_OF[word] or 3, tonumber(number)
end

---A coded picture is padded, so a block may reach past the picture that is output.
---@param block dttplus.InspectedBlock
---@param picture { width: integer, height: integer }
---@return integer? x nil if none of it shows
---@return integer? y
---@return integer? width
---@return integer? height
function blocks.visible_part(block, picture)
  local x, y = math.max(block.x, 0), math.max(block.y, 0)
  local width = math.min(block.x + block.width, picture.width) - x
  local height = math.min(block.y + block.height, picture.height) - y
  if width > 0 and height > 0 then return x, y, width, height end
end

return blocks
