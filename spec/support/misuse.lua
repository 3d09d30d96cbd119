-- Wrong versions of a valid call: each differs from it in one place.
local calls = require "spec.support.calls"
local class = require "dttplus.interface.class"
local plain = require "dttplus.base.plain"

local misuse = {}

local function make(maker)
  return calls.inside(maker.folder, function() return (calls.replay(maker)) end)
end

-- An object that the collector found dead, and that a finaliser then brought back.
local function resurrected(maker)
  local survivor
  local function drop()
    setmetatable({ make(maker) }, { __gc = function(holder) survivor = holder[1] end })
  end
  drop()
  repeat collectgarbage() until survivor
  collectgarbage()
  return survivor
end

-- A map from a description to a value. misuse.NIL stands for nil.
misuse.NIL = {}
function misuse.values()
  local cycle = {}
  cycle[1] = cycle
  local values = {
    ["nil"] = misuse.NIL, ["true"] = true, ["false"] = false,
    ["0"] = 0, ["-1"] = -1, ["0.5"] = 0.5, ["2^31"] = 1 << 31, ["2^32 + 8"] = (1 << 32) + 8,
    maxinteger = math.maxinteger, mininteger = math.mininteger, ["1e308"] = 1e308,
    ["1e-308"] = 1e-308, infinity = math.huge, ["-infinity"] = -math.huge, NaN = 0 / 0,
    ['""'] = "", ['"8"'] = "8", ['"%s%d["'] = "%s%d[", ["a zero byte"] = "a\0b",
    ["a long string"] = ("x"):rep(10000), ["{}"] = {}, ["{{}}"] = { {} }, ["{NaN}"] = { 0 / 0 },
    ['{"x"}'] = { "x" }, ["{x = 1}"] = { x = 1 }, ["a list with a hole"] = { 8, nil, 8 },
    ["a cycle"] = cycle, ["a function"] = function() end, ["a file"] = io.stdin,
    ["a coroutine"] = coroutine.create(print),
  }
  for noun, maker in pairs(calls.makers()) do
    values["a " .. noun] = make(maker)
    values["a resurrected " .. noun] = resurrected(maker)
    values["a forged " .. noun] = setmetatable({}, { __name = "dttplus." .. noun })
  end
  return values
end

local function is_plain(value)
  return type(value) == "table" and not class.of(value)
end

-- Adds a path of keys, and those below it: of a list only its first two items.
local function add_paths(paths, path, value)
  paths[#paths + 1] = path
  for key, item in pairs(is_plain(value) and #path < 4 and value or {}) do
    if type(key) == "string" or key == 1 or key == 2 then
      local longer = { table.unpack(path) }
      longer[#longer + 1] = key
      add_paths(paths, longer, item)
    end
  end
end

-- The path to every argument and option, whether the call gave it or not, and to one argument more.
function misuse.places(call)
  local entry, paths = call.entry, {}
  local count = (entry.receiver and 1 or 0) + #(entry.arguments or {}) + (entry.options and 1 or 0)
  for i = 1, count + 1 do add_paths(paths, { i }, call.arguments[i]) end
  for _, option in ipairs(entry.options or {}) do
    if (call.arguments[count] or {})[option[1]] == nil then
      paths[#paths + 1] = { count, option[1] }
    end
  end
  return paths
end

local function replaced(original, path, depth, value)
  if depth > #path then return value end
  local copy = {}
  for key, item in pairs(original or {}) do copy[key] = item end
  copy[path[depth]] = replaced(copy[path[depth]], path, depth + 1, value)
  return copy
end

-- The call's arguments, with a value put at a path.
function misuse.arguments(call, path, value)
  if rawequal(value, misuse.NIL) then value = nil end
  return table.unpack(replaced(call.arguments, path, 1, value), 1,
    math.max(call.arguments.n, path[1]))
end

local INTERNAL = { "%.lua:%d+:", "attempt to ", "bad argument", "stack overflow", "assertion fail" }

local function holds_nan(value)
  for _, item in pairs(type(value) == "table" and value or {}) do
    if holds_nan(item) then return true end
  end
  return value ~= value
end

-- Says what is wrong with the outcome of a protected call, if anything is.
function misuse.fault(entry, succeeded, ...)
  if succeeded then
    plain.map({ ... }, tostring)
    return holds_nan { ... } and "the result holds a NaN" or nil
  end
  local message = tostring((...))
  if message:find("interrupted!$") then return nil end
  local _, named = message:find(entry.name .. ": ", 1, true)
  if not named then return "the error does not name the call: " .. message end
  for _, pattern in ipairs(INTERNAL) do
    if message:find(pattern, named) then return "an internal error: " .. message end
  end
end

return misuse
