-- An inspection as the block statistics of VVC's reference software, which YUView opens.
local blocks = require "dttplus.inspect.blocks"
local plain = require "dttplus.base.plain"

local yuview = {}

local TR_TYPES = { dct2 = 0, dst7 = 1, dct8 = 2 }
local ISP_TYPES = { horizontal = 1, vertical = 2 }

---@param word string that starts the transform's name
---@return fun(block: dttplus.InspectedBlock): integer?
local function number_after(word)
  return function(block) return tonumber(block.transform:match("^" .. word .. " (%d+)$")) end
end

-- Each statistic's name, its value for a block or nil, and the top of its scale if that is fixed.
local STATISTICS = {
  { "Transform", function(block) return blocks.kind_of(block.transform) - 1 end,
    #blocks.KINDS - 1 },
  { "TrTypeHor", function(block) return TR_TYPES[block.transform:match("(.*)/")] end, 2 },
  { "TrTypeVer", function(block) return TR_TYPES[block.transform:match("/(.*)")] end, 2 },
  { "LfnstIdx", number_after("lfnst"), 2 },
  { "Candidate", number_after("candidate") },
  { "IntraMode", function(block) return not block.mip and block.mode or nil end, 66 },
  { "MipMode", function(block) return block.mip end, 31 },
  { "RefLine", function(block) return block.ref_line end },
  { "IspSplit", function(block) return ISP_TYPES[block.isp] end, 2 },
  { "QP", function(block) return block.qp end, 63 },
  { "Bits", function(block) return math.floor(block.bits + 0.5) end },
}

---YUView takes a "POC" for the place of a frame in the video, from 0.
---@param self dttplus.Inspection
---@return string
function yuview.statistics(self)
  local picture, lines, largest = self.picture.fields, {}, {}
  for _, block in ipairs(self.fields.blocks) do
    local x, y, width, height = blocks.visible_part(block, picture)
    local place = x and ("BlockStat: POC %d @(%4d,%4d) [%2dx%2d] "):format(self.fields.frame - 1,
      x, y, width, height)
    for i, statistic in ipairs(place and STATISTICS or {}) do
      local value = statistic[2](block)
      if value then
        lines[#lines + 1] = ("%s%s=%d\n"):format(place, statistic[1], value)
        largest[i] = math.max(largest[i] or 1, value)
      end
    end
  end
  local header = {
    "# VTMBMS Block Statistics",
    ("# Sequence size: [%dx %d]"):format(picture.width, picture.height),
    "# Transform is " .. table.concat(plain.map(blocks.KINDS, function(name, kind)
      return ("%d for %s"):format(kind - 1, name)
    end), ", "),
  }
  for i, statistic in ipairs(STATISTICS) do
    header[#header + 1] = largest[i] and ("# Block Statistic Type: %s; Integer; [0, %d]")
      :format(statistic[1], statistic[3] or largest[i])
  end
  return table.concat(header, "\n") .. "\n" .. table.concat(lines)
end

return yuview
