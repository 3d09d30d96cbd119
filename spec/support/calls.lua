-- Runs examples in an empty folder, and records the public calls that they make. Specs replay those
-- calls under other conditions, and so cover each new function as soon as it has an example.
local api = require "dttplus.interface.api"
local class = require "dttplus.interface.class"
local dtt = require "dttplus"
local lfs = require "lfs"
local support = require "spec.support"

local calls = {}

-- Runs a function in a folder, without warnings, and then puts back the folder and the settings.
function calls.inside(folder, run)
  local home, before = lfs.currentdir(), dtt.configure()
  local _ <close> = setmetatable({}, { __close = function()
    lfs.chdir(home)
    before.simd_levels = nil
    dtt.configure(before)
  end })
  assert(lfs.chdir(folder))
  dtt.configure { warnings = false, progress = false }
  return run()
end

-- Nothing is printed, and files stay in the folder, for the replays to find.
local function environment()
  local files = 0
  local function extend(base, members) return setmetatable(members, { __index = base }) end
  local function show(...)
    for i = 1, select("#", ...) do tostring((select(i, ...))) end
  end
  local function tmpname()
    files = files + 1
    return support.write(lfs.currentdir() .. "/file" .. files, "")
  end
  return extend(_G, {
    dtt = dtt, print = show, arg = {}, io = extend(io, { write = show }),
    os = extend(os, { tmpname = tmpname, remove = function() return true end }),
  })
end

-- Runs Lua code on its own, with `dtt` loaded.
function calls.run(code, name, folder)
  calls.inside(folder or support.folder(), assert(load(code, "=" .. name, "t", environment())))
end

-- The table that holds an entry's function, and its key there.
local function place_of(entry)
  return entry.receiver and entry.receiver.methods or dtt, entry.name:match("[.:](.+)")
end

local function record(entry)
  local holder, key = place_of(entry)
  local call = { entry = entry, public = holder[key], folder = support.folder() }
  holder[key] = function(...)
    local started = os.clock()
    local results = table.pack(call.public(...))
    if not call.arguments then
      call.arguments, call.seconds = table.pack(...), os.clock() - started
      call.gives = class.of(results[1])
    end
    return table.unpack(results, 1, results.n)
  end
  local ran, cause = pcall(calls.run, entry.example, "the example", call.folder)
  holder[key] = call.public
  call.fault = not ran and tostring(cause) or not call.arguments and "the example never calls it"
  return call
end

local recorded = {}

-- The first call that an entry's example makes to it.
-- It has `public`, `arguments`, `folder`, `seconds` and the class that it `gives`, or a `fault`.
function calls.of(entry)
  recorded[entry] = recorded[entry] or record(entry)
  return recorded[entry]
end

function calls.replay(call)
  return call.public(table.unpack(call.arguments, 1, call.arguments.n))
end

-- For each class, the quickest call that gives one of its objects.
function calls.makers()
  local makers = {}
  for _, entry in ipairs(api.entries) do
    local call = calls.of(entry)
    local rival = call.gives and makers[call.gives.noun]
    if call.gives and (not rival or call.seconds < rival.seconds) then
      makers[call.gives.noun] = call
    end
  end
  return makers
end

return calls
