-- dttplus: learned integer transforms for video codecs. Each module below declares its part of
-- the interface; `dtt.help()` lists it all.

-- This comes first, since other versions cannot even parse the modules.
if _VERSION ~= "Lua 5.4" then
  error("dttplus needs Lua 5.4, but this is " .. _VERSION .. "; run it with lua5.4", 0)
end

local api = require "dttplus.interface.api"
local plain = require "dttplus.base.plain"
local text = require "dttplus.base.text"

require "dttplus.codec.block_coding"
require "dttplus.codec.stream"
require "dttplus.compare"
require "dttplus.compare.output"
require "dttplus.evaluate"
require "dttplus.export"
require "dttplus.extract"
require "dttplus.inspect"
require "dttplus.interface.configure"
require "dttplus.interface.help"
require "dttplus.measure.bd_rate"
require "dttplus.model.pretrained"
require "dttplus.picture"
require "dttplus.plot"
require "dttplus.report"
require "dttplus.residuals"
require "dttplus.residuals.blocks"
require "dttplus.storage"
require "dttplus.train"
require "dttplus.train.cluster"
require "dttplus.train.fit"
require "dttplus.transform"
require "dttplus.transform.graph"
require "dttplus.transform.kernel"

local dtt = { version = require "dttplus.version" }
for name, public in pairs(api.functions) do dtt[name] = public end

---Only a slip of one letter raises, so that a program can still ask whether a release has a name.
---@param key any
local function refuse_slip(_, key)
  for _, name in ipairs(type(key) == "string" and #key < 20 and plain.sorted_keys(dtt) or {}) do
    if text.distance(key:lower(), name) <= 1 then
      error(('dttplus has no %s (did you mean "%s"?)'):format(text.show(key), name), 2)
    end
  end
end

return setmetatable(dtt, {
  __index = refuse_slip,
  __tostring = function() return ("dttplus %s; print(dtt.help()) lists it"):format(dtt.version) end,
})
