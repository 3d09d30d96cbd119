local api = require "dttplus.interface.api"
local core = require "dttplus.core"
local types = require "dttplus.interface.types"

local handler = types.where("true, false or a function", function(value)
  return type(value) == "boolean" or type(value) == "function"
end)

api.define({
  name = "dtt.configure",
  topic = "Settings and help",
  summary = "Sets how this Lua state works. No setting changes any result.",
  options = {
    { "threads", types.integer(1, 1024), "Threads for long work: at first, all cores." },
    { "simd", types.choice("none", "neon", "avx2", "avx512"), "At first, the CPU's best level." },
    { "progress", types.boolean, "A progress bar on stderr: at first, only on a terminal." },
    { "warnings", handler, "True prints them on stderr, as at first; a function gets each one." },
  },
  returns = "The settings now in force, and `simd_levels`, the levels that this CPU runs.",
  example = "print(dtt.configure { threads = 1 }.simd)",
}, function(options)
  if options.simd then
    local levels = core.configure().simd_levels
    api.check(types.choice(table.unpack(levels)), options.simd, 'on this CPU, option "simd"')
  end
  local settings = core.configure(options.threads, options.simd, options.progress)
  if options.warnings == true then
    api.on_warning = nil
  elseif options.warnings ~= nil then
    api.on_warning = options.warnings
  end
  settings.warnings = api.on_warning == nil or api.on_warning
  return settings
end)
