-- Immutable objects. Each is an empty table whose state only this library can reach.
local api = require "dttplus.interface.api"
local plain = require "dttplus.base.plain"
local readable = require "dttplus.base.readable"
local text = require "dttplus.base.text"

---@class dttplus.Class: dttplus.Type accepts an object, and gives its state
---@field noun string such as "model"
---@field summary string
---@field fields string[][] the name and meaning of each public field
---@field methods table<string, function>
---@field entries dttplus.Entry[]
---@field metatable table
local Class = {}
Class.__index = Class

local class = { all = {} } ---@type { all: table<string, dttplus.Class> }

local states = setmetatable({}, { __mode = "k" })
local classes = setmetatable({}, { __mode = "k" })

---@param value any
---@return dttplus.Class? class
---@return table? state
function class.of(value)
  return classes[value], states[value]
end

---@param value any
---@return string
function api.describe(value)
  return classes[value] and classes[value].name or text.show(value)
end

---@class dttplus.ClassDeclaration
---@field noun string
---@field summary string
---@field fields string[][] the name and meaning of each public field
---@field show fun(state: table): string
---@field length? fun(state: table): integer
---@field index? fun(state: table, key: any): any for keys that are neither fields nor methods

---Declares a class. A state keeps its public fields in `state.fields`; tables among them are
---copied each time they are read. `state.object` is the object that users hold.
---@param declaration dttplus.ClassDeclaration
---@return dttplus.Class
function class.new(declaration)
  local self = setmetatable({
    noun = declaration.noun, name = text.article(declaration.noun), summary = declaration.summary,
    fields = declaration.fields, methods = {}, entries = {},
  }, Class)
  ---@param value any
  ---@return table? state
  function self.accept(value)
    return classes[value] == self and states[value] or nil
  end
  ---@param object table
  ---@param key any
  ---@return any
  local function read(object, key)
    local state = states[object]
    local value = self.methods[key] or plain.copy(state.fields[key], class.of)
    if value == nil and declaration.index then value = declaration.index(state, key) end
    return readable.mark(value)
  end
  self.metatable = {
    __name = "dttplus." .. self.noun,
    __metatable = "dttplus." .. self.noun,
    __index = read,
    __newindex = function(_, key)
      error(("cannot set %s: %s is immutable"):format(text.show(key), self.name), 2)
    end,
    __tostring = function(object) return declaration.show(states[object]) end,
    __len = declaration.length and function(object) return declaration.length(states[object]) end,
    __pairs = function(object)
      return next, readable.mark(plain.copy(states[object].fields, class.of))
    end,
  }
  class.all[self.noun] = self
  return self
end

---Gives a state its object.
---@generic T: table
---@param state T
---@return T state with `object` set
function Class:wrap(state)
  state.fields = state.fields or {}
  state.object = setmetatable({}, self.metatable)
  states[state.object], classes[state.object] = state, self
  return state
end

---Declares a public method. `run` gets the object's state first.
---@param entry dttplus.Entry named as in "model:cluster"
---@param run function
function Class:method(entry, run)
  entry.receiver = self
  self.entries[#self.entries + 1] = entry
  self.methods[entry.name:match(":(.+)")] = api.define(entry, run)
end

local printed_as_matrix = { __tostring = text.matrix }

---Makes a plain table of rows, or of numbers, print aligned.
---@generic T: table
---@param rows T
---@return T
function class.matrix(rows)
  return setmetatable(rows, printed_as_matrix)
end

return class
