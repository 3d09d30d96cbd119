-- dttplus: learned integer transforms for video codecs. Each module below declares its part of
-- the interface; `dtt.help()` lists it all.
local api = require "dttplus.api"

require "dttplus.bd_rate"
require "dttplus.block_coding"
require "dttplus.blocks"
require "dttplus.compare"
require "dttplus.compare.output"
require "dttplus.configure"
require "dttplus.evaluate"
require "dttplus.export"
require "dttplus.extract"
require "dttplus.graph"
require "dttplus.help"
require "dttplus.inspect"
require "dttplus.kernel"
require "dttplus.learn"
require "dttplus.model.cluster"
require "dttplus.model.pretrained"
require "dttplus.model.train"
require "dttplus.picture"
require "dttplus.plot"
require "dttplus.report"
require "dttplus.residuals"
require "dttplus.storage"
require "dttplus.stream"
require "dttplus.transform"

local dtt = { version = require "dttplus.version" }
for name, public in pairs(api.functions) do dtt[name] = public end
return dtt
